// Pyodide avoids a crash of WebKit on iPads, which pass for Macs but for their touch points. A
// worker's navigator lacks those, so the page gives their number in the worker's name.

Object.defineProperty(navigator, "maxTouchPoints", { value: Number(self.name.match(/\d+/) ?? 0) });
