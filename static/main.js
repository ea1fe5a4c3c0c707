// Each part of the page plugs itself in when it is imported.

import "./shell/status.js";
import "./shell/transport.js";
import "./shell/sidebar.js";
import "./shell/results.js";
import "./shell/gallery.js";
import "./shell/help.js";
import "./figures/overlays.js";
import "./figures/panes.js";
import "./figures/pointer.js";
import "./figures/steps.js";
import "./editor/mode.js";
import "./sharing/files.js";
import "./sharing/export.js";
import "./sharing/share.js";
import "./solution/tab.js";
import "./design/tab.js";
import "./shell/tabs.js";
import "./shell/overlays.js";
import "./offline/dialog.js";
