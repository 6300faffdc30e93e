import { harmless } from "./text.ts";

/** Builds an element in the browser's document or in a stand-in for it. */
export type View = (document: Document) => Element;

export type Content = View | string | false | undefined | readonly Content[];

/** Strings always become text nodes, which is what keeps users' names from being markup. Keep them out of `attributes`. */
export function element(selector: string, content?: Content, attributes: Record<string, string> = {}): View {
  return (document) => {
    const [tag, ...classes] = selector.split(".");
    const node = document.createElement(tag);
    if (classes.length > 0) node.className = classes.join(" ");
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    const append = (child: Content): void => {
      if (!child) return;
      if (typeof child === "string") node.append(document.createTextNode(harmless(child)));
      else if (typeof child === "function") node.append(child(document));
      else child.forEach(append);
    };
    append(content);
    return node;
  };
}
