// Each part of the page plugs itself in when it is imported.

import "./shell/status.js";
import "./shell/transport.js";
import "./sidebar/sidebar.js";
import "./tabs/results.js";
import "./shell/phone.js";
import "./site/gallery.js";
import "./site/manual.js";
import "./figures/overlays.js";
import "./figures/panes.js";
import "./figures/pointer.js";
import "./figures/steps.js";
import "./figures/loops.js";
import "./figures/zoom.js";
import "./figures/focus.js";
import "./figures/pointing.js";
import "./editor/doubts.js";
import "./editor/mode.js";
import "./sharing/files.js";
import "./exports/export.js";
import "./sharing/share.js";
import "./tabs/forces/tab.js";
import "./tabs/solution/tab.js";
import "./tabs/design/tab.js";
import "./exercise/student.js";
import "./site/offline.js";
