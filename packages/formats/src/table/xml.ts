/// <reference path="./saxen.d.ts" />
import { Parser } from "saxen";
import { refuse, refuseDamaged } from "../errors.ts";
import { limits } from "../limits.ts";
import { Reading } from "../reading.ts";
import { Text } from "../text.ts";

export type Attributes = Record<string, string | undefined>;

export interface XmlHandlers {
  /** Names come without their namespace prefix. */
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const local = (name: string) => name.slice(name.indexOf(":") + 1);

/** Parses a piece of the document at each step, so that the caller can stop early or pass results on. */
export function* parseXmlInSteps(bytes: Uint8Array, handlers: XmlHandlers): Generator<void> {
  const parser = new Parser();
  let sinceTag = 0;
  parser.on("openTag", (name, attributes, decode) => {
    sinceTag = 0;
    handlers.open(local(name), () => {
      const decoded: Attributes = {};
      for (const [key, value] of Object.entries(attributes())) decoded[local(key)] = decode(value);
      return decoded;
    });
  });
  parser.on("closeTag", (name) => handlers.close?.(local(name)));
  parser.on("text", (text, decode) => handlers.text?.(decode(text)));
  parser.on("cdata", (text) => handlers.text?.(text));
  parser.on("error", (error) => refuseDamaged("The workbook", error));
  for (const piece of new Text(bytes, new Reading({ encoding: "utf-8" })).pieces()) {
    sinceTag += piece.length;
    if (sinceTag > limits.lineLength / 4)
      refuse("The workbook is damaged: it holds megabytes of text in one cell or tag.");
    parser.write(piece);
    yield;
  }
  parser.end();
  yield;
}

export function parseXml(bytes: Uint8Array | undefined, handlers: XmlHandlers): void {
  if (bytes) Array.from(parseXmlInSteps(bytes, handlers));
}
