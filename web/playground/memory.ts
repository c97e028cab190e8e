// Keeps the work of each entry in the tab's history, so that Back and a reload lose nothing. The
// address holds it too, but lags behind the keys, since compressing it cannot be done at once.
import { toFragment, type Work } from "./link.js";

/** The key of the last work that was not an example. */
const OWN = "own";
let addressesBegun = 0;

/** A browser may refuse storage, or have no room. The address then stands in for it. */
function store(key: string, work: Work): void {
  try {
    sessionStorage.removeItem(key);
    sessionStorage.setItem(key, JSON.stringify(work));
  } catch (error) {
    console.warn("The work is kept only in the address:", error);
  }
}

function recall(key: string): Work | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(key) ?? "null") as Work | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The state of an entry is the key of its work. */
function keyOfEntry(): string {
  if (typeof history.state !== "string") {
    history.replaceState(`entry ${Date.now()} ${Math.random()}`, "");
  }
  return history.state as string;
}

export const recallEntry = (): Work | undefined => recall(keyOfEntry());
export const storeEntry = (work: Work): void => store(keyOfEntry(), work);
export const recallOwn = (): Work | undefined => recall(OWN);
export const storeOwn = (work: Work): void => store(OWN, work);

/** Leaves the present work behind, for Back to return to. */
export function beginEntry(): void {
  history.pushState(null, "");
}

/** Returns the link to the work, and puts it in the address unless the user has gone on meanwhile. */
export async function writeAddress(work: Work): Promise<string> {
  const [key, turn] = [keyOfEntry(), ++addressesBegun];
  const { href } = new URL(await toFragment(work), location.href);
  if (history.state === key && turn === addressesBegun) {
    history.replaceState(key, "", href);
  }
  return href;
}
