import { fieldsOf, tryGit } from '../../git/run';
import { decodeVerbatim } from '../../support/text';

const VENDOR_FOLDER =
  /(?:^|\/)(?:node_modules|bower_components|_?vendor(?:ed)?|third[_-]party|site-packages|\.?venv|__pycache__|_{0,2}generated_{0,2}|\.(?:next|nuxt|svelte-kit|yarn|mault)|\.claude\/worktrees)\//;
const OUTPUT_FOLDER = /(?:^|\/)(?:dist|build|out|target|obj|coverage)\//;
const SOURCE_FOLDER = /(?:^|\/)(?:src|lib|app|tests?|internal|pkg|cmd)(?:\/|$)/;
const GENERATED_NAME =
  /[.-]min\.\w+$|\.(?:bundle|generated|gen|g|pb|designer|freezed)\.\w+$|_(?:pb2|pb2_grpc|pb|generated)\.\w+$|\.(?:map|snap|lock)$|(?:-lock|shrinkwrap)\.(?:json|yaml)$|(?:^|\/)(?:go\.sum|\.pnp\.[^/]*|mault-baseline[^/]*)$/i;

const COMMENT_START = /^\s*(?:\/[/*]|\*|#|--|<!--|"""|''')/;
const MARK =
  /@generated\b|\bdo not (?:edit|modify)(?: this file| by hand| manually| directly|\s*[.!:*-]|\s*$)|^\W*(?:this (?:file|code|module) (?:is|was|has been) |code |file )?(?:auto-?|automatically |machine[- ])?generated (?:by|from|with|using|file|code|automatically)\b|^\W*(?:this (?:file|code|module) (?:is|was|has been) )?(?:auto-?|automatically )generated\b|\bgenerated from .* with gen/i;
const HEADER = { lines: 12, characters: 1500 };

/** Built output, lock files and other people's code. */
export function hasGeneratedPath(path: string): boolean {
  if (VENDOR_FOLDER.test(path) || GENERATED_NAME.test(path)) return true;
  const output = OUTPUT_FOLDER.exec(path);
  return output !== null && !SOURCE_FOLDER.test(path.slice(0, output.index));
}

export function hasGeneratedContent(path: string, text: string): boolean {
  const header = text.slice(0, HEADER.characters).split('\n', HEADER.lines);
  return header.some((line) => COMMENT_START.test(line) && MARK.test(line)) || isBundled(path, text);
}

/** Minified, or marked line by line as webpack does. */
function isBundled(path: string, text: string): boolean {
  if (!/\.(?:[cm]?js|css)$/.test(path) || text.length < 2000) return false;
  const start = text.slice(0, 20_000);
  if (/^\/\*{6}\/ |^\(\w+\["webpack(?:Jsonp|Chunk)/m.test(start)) return true;
  const count = (pattern: RegExp) => start.match(pattern)?.length ?? 0;
  return count(/[;{]/g) > 20 * (count(/\n/g) + 1);
}

export function isBinary(bytes: Buffer): boolean {
  const start = bytes.subarray(0, 8000);
  return start.includes(0) && [...decodeVerbatim(start)].some((char) => char < '\t');
}

/** Those of `files` that .gitattributes calls generated or vendored. */
export function markedGenerated(root: string, files: readonly string[]): Set<string> {
  const args = ['check-attr', '-z', '--stdin', 'linguist-generated', 'linguist-vendored'];
  const fields = fieldsOf(tryGit(root, args, { input: files.join('\0') }) ?? '');
  return new Set(fields.filter((_, at) => at % 3 === 0 && /^(?:set|true)$/.test(fields[at + 2] ?? '')));
}
