import { startPython } from "./runtime/python.js";

const status = /** @type {HTMLElement} */ (document.getElementById("status"));
const python = startPython(
  { crank: 2 },
  {
    onProgress(fraction, text) {
      status.textContent = `${text} (${Math.round(100 * fraction)}%)`;
    },
    onFailure(message) {
      status.textContent = message;
      document.documentElement.dataset.state = "error";
    },
  },
);
python.on("stroke", ({ slide }) => {
  status.textContent = `Stroke ${(Math.max(...slide) - Math.min(...slide)).toFixed(3)}`;
});
python.ready.then(
  () => {
    document.documentElement.dataset.state = "ready";
  },
  () => {},
);
