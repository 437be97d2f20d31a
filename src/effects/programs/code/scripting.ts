import * as does from './operations';
import { type Dialect, listOf, type Operation, textsOf } from './values';

/** `open(F, ">", $path)` or `open(F, ">path")` */
const perlOpen: Operation = (invocation) => {
  const [, how, named] = invocation.args;
  for (const text of textsOf(how)) {
    const [, mode = '', rest = ''] = /^\s*(\+?[<>]{0,2})\s*(.*)$/s.exec(text) ?? [];
    if (/^[&|-]|\|$/.test(rest)) continue;
    (/>>/.test(mode) ? does.appends : /[>+]/.test(mode) ? does.writes : does.reads)({
      ...invocation,
      args: [named ?? { texts: [rest] }],
    });
  }
};

export const PERL: Dialect = {
  language: 'perl',
  operations: {
    open: perlOpen,
    unlink: does.onEach(does.removes),
    rmdir: does.removesFolder,
    'rmtree remove_tree File.Path.rmtree File.Path.remove_tree': does.onEach(does.removesTree),
    'mkdir make_path mkpath': does.makesFolder,
    'truncate write_file': does.writes,
    chmod: does.onEach(does.changesMode, 1),
    rename: does.renames,
    'move File.Copy.move': does.movesInto,
    'copy File.Copy.copy': does.copiesInto,
    symlink: does.linksSoftly,
    link: does.linksHard,
    'system exec': does.runsShell,
    chdir: does.changesFolder,
    glob: does.globs,
  },
};

export const RUBY: Dialect = {
  language: 'ruby',
  operations: {
    'File.open File.new open Path#open': does.opens,
    'File.write File.binwrite IO.write File.truncate Path#write': does.writes,
    'FileUtils.touch': does.onEach(does.appends),
    'File.read File.readlines File.foreach IO.read IO.readlines': does.reads,
    'File.delete File.unlink FileUtils.rm FileUtils.rm_f': does.onEach(does.removes),
    'FileUtils.rm_r FileUtils.rm_rf FileUtils.remove_dir FileUtils.rmtree': does.onEach(does.removesTree),
    'Dir.rmdir Dir.delete': does.removesFolder,
    'Dir.mkdir FileUtils.mkdir FileUtils.mkdir_p': does.makesFolder,
    'File.chmod FileUtils.chmod': does.onEach(does.changesMode, 1),
    'File.rename': does.renames,
    'FileUtils.mv FileUtils.move': does.movesInto,
    'FileUtils.cp FileUtils.copy': does.copiesInto,
    'FileUtils.cp_r': does.copiesTree,
    'File.symlink FileUtils.ln_s': does.linksSoftly,
    'File.link FileUtils.ln': does.linksHard,
    'system exec spawn': does.runsShell,
    'Dir.chdir': does.changesFolder,
    'File.join Pathname Pathname.new': does.joins,
    'File.expand_path': does.expandsHome,
  },
  constant: (ref, call, argv) => (ref === 'ARGV' ? listOf(argv) : does.environmentValue(call, ref, 'ENV.')),
};

/** Its strings, variables and calls are near enough to Perl's. */
export const PHP: Dialect = {
  language: 'perl',
  operations: {
    fopen: does.opens,
    'file_put_contents touch': does.writes,
    'file_get_contents readfile file': does.reads,
    unlink: does.removes,
    rmdir: does.removesFolder,
    mkdir: does.makesFolder,
    chmod: does.changesMode,
    rename: does.renames,
    copy: does.copiesInto,
    symlink: does.linksSoftly,
    'system exec shell_exec passthru': does.runsLine,
    chdir: does.changesFolder,
  },
};
