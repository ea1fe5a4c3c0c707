import { byId, el, insertInOrder } from "./dom.js";
import { attachMenu } from "./menu.js";

/** @import { Item } from "./menu.js" */

/**
 * Add a button to the header, which either acts or opens a menu.
 * @param {{ id: string, label: string, order: number, onClick?: () => unknown, items?: () => Item[] }} action
 */
export function addAction({ id, label, order, onClick, items }) {
  const action = el("button", { id, type: "button", class: "quiet", onclick: onClick }, label);
  insertInOrder(byId("actions"), action, order);
  if (items) attachMenu(action, items);
  return action;
}
