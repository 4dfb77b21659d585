// The page is written of birds and mornings. Where bats or evenings are counted, the server says which words to put for those.

/** @type {Map<string, string> | null} */
let words = null;

// What stands between “ and ” is a user's, and a command between backticks must stay as it is.
const PIECES = /“[^”]*”|`[^`]*`|[Aa] morning\b|[\w-]+/g;

/** @param {() => Promise<[string, string][]>} ask Is called until it has once answered. */
export async function learnWording(ask) {
  words ??= new Map(await ask());
}

/** @param {string} text */
export const say = (text) => (words?.size ? text.replace(PIECES, (piece) => words?.get(piece) ?? piece) : text);

/** A user's text by itself, which keeps its words. @param {string | null | undefined} text */
export const verbatim = (text) => (text ? document.createTextNode(text) : null);
