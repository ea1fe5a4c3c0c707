// The parts of a worked solution, as the tab and the Export dialog name them.

/** @type {Record<string, string>} */
export const PARTS = {
  loops: "Loops",
  position: "Position",
  iteration: "Iteration",
  rates: "Velocity, acceleration",
  coefficients: "Coefficients, points",
  forces: "Forces",
};
