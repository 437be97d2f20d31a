import * as does from './operations';
import { isName } from './tokens';
import { combined, type Dialect, listOf, type Operation } from './values';

/** node:fs/promises, fs-extra and the rest all count as fs. */
function moduleNamed(name = ''): string {
  return name.replace(/^node:/, '').replace(/^(?:graceful-)?fs(?:\/promises|-extra)?$/, 'fs');
}

const removes: Operation = (invocation) => {
  const recursive = invocation.args[1]?.fields?.has('recursive');
  return (recursive ? does.removesTree : does.removes)(invocation);
};

export const JAVASCRIPT: Dialect = {
  language: 'javascript',
  operations: {
    'fs.writeFile fs.createWriteStream fs.truncate fs.outputFile fs.writeJson fs.outputJson': does.writes,
    'fs.appendFile fs.ensureFile': does.appends,
    'Bun.write Deno.writeTextFile Deno.writeFile': does.writes,
    'fs.readFile fs.createReadStream fs.readJson Bun.file Deno.readTextFile Deno.readFile': does.reads,
    'fs.open': does.opens,
    'fs.unlink': does.removes,
    'fs.rm Deno.remove': removes,
    'fs.rmdir': (invocation) => (invocation.args[1]?.fields ? removes : does.removesFolder)(invocation),
    'fs.remove fs.emptyDir rimraf rimraf.sync rimraf.rimraf': does.removesTree,
    'fs.mkdir fs.ensureDir Deno.mkdir': does.makesFolder,
    'fs.chmod fs.chown fs.utimes': does.changesMode,
    'fs.rename fs.move Deno.rename': does.renames,
    'fs.copyFile Deno.copyFile': does.copiesInto,
    'fs.cp fs.copy': does.copiesTree,
    'fs.symlink': does.linksSoftly,
    'fs.link': does.linksHard,
    'fs.glob glob.sync glob.glob': (invocation) => does.globs({ ...invocation, args: invocation.args.slice(0, 1) }),
    'fs.mkdtemp': ({ args }) => ({ texts: combined([args[0] ?? {}, { texts: ['XXXXXX'] }], (a, b) => a + b) }),
    'child_process.exec': does.runsLine,
    'child_process.spawn child_process.execFile Bun.spawn': does.runsShell,
    'process.chdir': does.changesFolder,
    'path.join': ({ args }) => ({ texts: combined(args, (a, b) => (a === '.' ? b : `${a}/${b}`)) }),
    'path.resolve': ({ args }) => ({ texts: does.joinPaths(args) }),
    'path.normalize util.promisify String': does.keepsPath,
    'path.dirname': does.parentFolder,
    'process.cwd': does.currentFolder,
    'os.homedir': does.homeFolder,
    'os.tmpdir': does.tempFolder,
    'require import': ({ args }) => ({ ref: moduleNamed(args[0]?.texts?.[0]) }),
  },
  canonical: (ref) => ref.replace(/Sync$/, '').replace(/\.(?:promises|default|posix)\b/, ''),
  constant(ref, call, argv) {
    if (ref === '__dirname' && call.args.some((word) => /^--?[ep]/.test(word))) return { texts: ['.'] };
    return ref === 'process.argv' ? listOf(['node', ...argv]) : does.environmentValue(call, ref, 'process.env.');
  },
  imports(statement, names) {
    const module = moduleNamed(statement.find(({ type }) => type === 'string')?.text);
    for (const item of statement) {
      if (item.type === 'name' && !isName(item, 'import', 'from', 'as')) names.set(item.text, { ref: module });
      if (item.type !== 'group') continue;
      for (const [at, member] of item.items.entries()) {
        const original = isName(item.items[at - 1], 'as') ? item.items[at - 2] : member;
        if (member.type === 'name') names.set(member.text, { ref: `${module}.${original?.text}` });
      }
    }
  },
};
