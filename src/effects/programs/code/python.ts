import { splitWords } from '../operands';
import * as does from './operations';
import { isName } from './tokens';
import { combined, type Dialect, listOf, type Operation, textsOf, type Value } from './values';

function reversed(operation: Operation): Operation {
  return (invocation) => operation({ ...invocation, args: invocation.args.slice(0, 2).reverse() });
}

const renamedTo =
  (pattern: RegExp): Operation =>
  ({ args }) => ({
    texts: textsOf(args[0]).map((path) => path.replace(pattern, () => textsOf(args[1])[0] ?? '')),
    isPath: true,
  });

const formats: Operation = ({ args, named }) => {
  const filled = combined(args, (text, value) => text.replace(/\{\d?\}/, () => value));
  return { texts: filled.map((text) => text.replace(/\{([^{}]*)\}/g, (_, name) => textsOf(named.get(name))[0] ?? '')) };
};

const editsInPlace: Operation = (invocation) => {
  const files = invocation.args[0] ?? invocation.named.get('files') ?? {};
  const inPlace = invocation.named.get('inplace')?.ref === 'True';
  does.onEach(inPlace ? does.writes : does.reads)({ ...invocation, args: [files] });
};

export const PYTHON: Dialect = {
  language: 'python',
  operations: {
    'open io.open codecs.open builtins.open gzip.open tarfile.open zipfile.ZipFile Path#open': does.opens,
    'Path#touch': does.appends,
    'Path#write_text Path#write_bytes os.truncate os.mkfifo': does.writes,
    'Path#read_text Path#read_bytes': does.reads,
    'os.remove os.unlink Path#unlink': does.removes,
    'os.rmdir os.removedirs Path#rmdir': does.removesFolder,
    'shutil.rmtree': does.removesTree,
    'os.mkdir os.makedirs Path#mkdir': does.makesFolder,
    'os.chmod os.chown os.utime shutil.chown Path#chmod': does.changesMode,
    'os.rename os.renames os.replace Path#rename Path#replace': does.renames,
    'shutil.move': does.movesInto,
    'shutil.copy shutil.copy2 shutil.copyfile': does.copiesInto,
    'shutil.copytree': does.copiesTree,
    'os.symlink': does.linksSoftly,
    'os.link': does.linksHard,
    'Path#symlink_to': reversed(does.linksSoftly),
    'Path#hardlink_to': reversed(does.linksHard),
    'urllib.request.urlretrieve': reversed(does.writes),
    'fileinput.input fileinput.FileInput': editsInPlace,
    'os.system os.popen subprocess.getoutput subprocess.getstatusoutput': does.runsLine,
    'subprocess.run subprocess.call subprocess.check_call subprocess.check_output subprocess.Popen': does.runsShell,
    'os.execv os.execvp': (invocation) => does.runsShell({ ...invocation, args: invocation.args.slice(1) }),
    'os.chdir': does.changesFolder,
    'pathlib.Path pathlib.PosixPath Path Path#joinpath': does.joins,
    'os.path.join': (invocation) => ({ texts: does.joinPaths(invocation.args) }),
    'str os.fspath': ({ args }) => ({ texts: args[0]?.texts }),
    'sorted list os.path.abspath os.path.realpath os.path.normpath Path#resolve Path#absolute': does.keepsPath,
    'os.path.dirname': does.parentFolder,
    'os.path.expanduser Path#expanduser': does.expandsHome,
    'Path#with_suffix': renamedTo(/(?:\.[^./]*)?$/),
    'Path#with_name': renamedTo(/[^/]*$/),
    'os.getcwd pathlib.Path.cwd Path.cwd': does.currentFolder,
    'pathlib.Path.home Path.home': does.homeFolder,
    'tempfile.gettempdir': does.tempFolder,
    'tempfile.mkdtemp tempfile.TemporaryDirectory': does.newTempPath,
    'glob.glob glob.iglob Path#glob': does.globs,
    'os.walk Path#rglob Path#iterdir': does.walks,
    '#split shlex.split': ({ args }) =>
      args.length === 1 && args[0]?.texts ? listOf(splitWords(args[0].texts[0] ?? '')) : {},
    '#format': formats,
    '#join': ({ args }) => ({ texts: combined(args[1]?.list ?? [], (a, b) => a + textsOf(args[0])[0] + b) }),
    '#items': ({ args }) => ({
      list: [...(args[0]?.fields ?? [])].map(([key, value]) => ({ list: [{ texts: [key] }, value] })),
    }),
    'os.getenv os.environ.get': ({ call, args }) =>
      does.environmentValue(call, textsOf(args[0])[0] ?? '', '') ??
      args[1] ?? { ref: `os.environ.${textsOf(args[0])[0]}` },
    __import__: ({ args }) => ({ ref: args[0]?.texts?.[0] }),
    'os.open': (invocation) =>
      (/WR|CREAT/.test(invocation.args[1]?.ref ?? 'WR') ? does.writes : does.reads)(invocation),
  },
  constant(ref, call, argv) {
    return ref === 'sys.argv' ? listOf(['-c', ...argv]) : does.environmentValue(call, ref, 'os.environ.');
  },
  imports(statement, names) {
    const items = statement.flatMap((item) => (item.type === 'group' ? item.items : item));
    const keyword = items.findIndex((item) => isName(item, 'import'));
    const module = items.slice(1, Math.max(keyword, 1)).map(({ text }) => text);
    const list = items.slice(keyword + 1).map((item) => (isName(item, 'as') ? ' ' : item.text.trim()));
    for (const entry of list.join('').split(',')) {
      const [name = '', alias = name] = entry.split(' ');
      if (name === '*') importAll(module.join(''), names);
      names.set(alias, { ref: module.length > 0 ? `${module.join('')}.${name}` : name });
    }
  },
};

function importAll(module: string, names: Map<string, Value>): void {
  for (const ref of Object.keys(PYTHON.operations).flatMap((key) => key.split(' '))) {
    if (ref.startsWith(`${module}.`)) names.set(ref.slice(module.length + 1), { ref });
  }
}
