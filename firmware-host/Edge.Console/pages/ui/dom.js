// @ts-check
// Builds elements. Strings become text nodes, so nothing that a user named is ever parsed as markup.

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Record<string, any> | string | null} [attributes] a string is the class; functions are listeners, as in onclick
 * @param {Child[]} children
 */
export function h(tag, attributes, ...children) {
  return build(document.createElement(tag), typeof attributes === 'string' ? { class: attributes } : (attributes ?? {}), children);
}

/** @param {string} tag @param {Record<string, any>} attributes @param {Child[]} children */
export function svg(tag, attributes, ...children) {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Replaces an element's content, unless that would change nothing that can be seen. Focus stays on the control with its id.
 * @param {Element} parent @param {Child[]} children */
export function fill(parent, ...children) {
  const nodes = flatten(children);
  if (nodes.length === parent.childNodes.length && nodes.every((node, index) => node.isEqualNode(parent.childNodes[index]))) {
    return;
  }

  const focused = parent.contains(document.activeElement) && document.activeElement?.id;
  parent.replaceChildren(...nodes);
  if (focused) {
    document.getElementById(focused)?.focus();
  }
}

/** An element that index.html is known to have. @param {string} selector */
export const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @template {Element} E @param {E} element @param {Record<string, any>} attributes @param {Child[]} children */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name.slice(2), value);
    } else if (value !== false && value != null) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }

  element.append(...flatten(children));
  return element;
}

/** @param {Child} child @returns {Node[]} */
function flatten(child) {
  if (Array.isArray(child)) {
    return child.flatMap(flatten);
  }

  if (child === false || child == null || child === '') {
    return [];
  }

  return [child instanceof Node ? child : new Text(String(child))];
}
