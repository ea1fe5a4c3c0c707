// Each part of the page plugs itself in when it is imported.

import "./shell/status.js";
import "./shell/tabs.js";
import "./shell/overlays.js";
import "./figures/overlays.js";
import "./figures/panes.js";
import "./editor/mode.js";
import "./sharing/files.js";
import "./sharing/export.js";
import "./sharing/share.js";
