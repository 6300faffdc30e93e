import { closest } from "fastest-levenshtein";

/** A warning for each option that is not `known`. It is no error, since a caller may pass an object that has other uses. */
export function unknownOptions(options: object, known: Readonly<Record<string, true>>): string[] {
  const names = Object.keys(known);
  const lowered = names.map((name) => name.toLowerCase());
  return Object.entries(options)
    .filter(([name, value]) => value !== undefined && !Object.hasOwn(known, name))
    .map(([name]) => {
      const nearest = names[lowered.indexOf(closest(name.toLowerCase(), lowered))];
      return `The option ${JSON.stringify(name)} is unknown here and was ignored. The nearest option is "${nearest}".`;
    });
}
