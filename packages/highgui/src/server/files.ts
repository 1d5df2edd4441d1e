/** The page itself. Nothing of the user's goes into it. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark">
<title>Windows</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="page.css">
<script type="module" src="page.js"></script>
</html>
`;

const STYLE = `body { font: 14px system-ui, sans-serif; background: light-dark(#f3f5f9, #11141a); }
p { margin: 6px; }
`;

/** One of the page's files, or undefined if it has none of that name. */
export async function pageFile(name: string): Promise<{ type: string; body: string } | undefined> {
  if (name === '') return { type: 'text/html', body: PAGE };
  if (name === 'page.css') return { type: 'text/css', body: STYLE };
  if (!/^[a-z-]+\.js$/.test(name)) return undefined;
  try {
    const path = createRequire(import.meta.url).resolve(`#viewer/${name}`);
    return { type: 'text/javascript', body: await readFile(path, 'utf8') };
  } catch {
    return undefined;
  }
}
