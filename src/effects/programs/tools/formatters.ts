import { type Options, parseOptions } from '../../options';
import { writeAll } from '../operands';
import type { Program, Programs } from '../program';
import { ENDINGS, format, matchesOf, type Taste } from './formatted-files';

interface Formatter {
  /** The options that take a value, and every name of the ones below. */
  spec?: string;
  /** It changes files only with one of these; without the list, it does unless told to check. */
  fixes?: string;
  checks?: string;
  /** The subcommands that it knows, each with the options that make it change files; '' for always. */
  verbs?: Readonly<Record<string, string>>;
  singleDash?: boolean;
  /** As in `Taste`; by default any file. */
  endings?: string;
  ignoreFiles?: string;
}

function tasteOf({ endings = '*', ignoreFiles }: Formatter, options: Options): Taste {
  const listed = (...names: string[]) => options.values(...names).flatMap((value) => value.split(','));
  const negated = options.operands.filter((word) => word.startsWith('!')).map((word) => word.slice(1));
  const named = options.has('ignore-path') ? options.values('ignore-path') : ignoreFiles?.split(' ');
  return {
    // A plugin, or a pattern of its own, may take in any file.
    endings: options.has('plugin', 'include') ? '*' : [endings, ...listed('ext')].join(' ').replaceAll('.', ''),
    ignoreFiles: options.has('no-ignore') || options.negated('ignore') ? undefined : named,
    excluded: [...negated, ...listed('ignore-pattern')].map((glob) => glob.replace(/^\.\//, '/')),
  };
}

/** Named paths are writes. With none named it goes by its config, which is left to the check afterwards. */
function formatter(tool: Formatter): Program {
  const { spec = '', fixes = '', checks = '', verbs, singleDash } = tool;
  return (call) => {
    const options = parseOptions(call.args, `${spec} output-file=`, { exact: true, singleDash });
    if (call.asksForHelp) return;
    const [verb = ''] = options.operands;
    const named = verbs !== undefined && Object.hasOwn(verbs, verb);
    const needed = named ? (verbs[verb] ?? '') : fixes;
    const on = (names: string) => names.split(' ').some((name) => options.has(name) && options.value(name) !== 'false');
    writeAll(call, options.values('output-file', 'o'));
    if (on('cache') || (verbs && !named && !on(fixes))) call.opaque();
    if (on(checks) || (needed !== '' && !on(needed)) || (verbs && !named && fixes === '')) return;
    const patterns = options.operands.slice(Number(named)).filter((word) => word !== '-' && !word.startsWith('!'));
    const taste = tasteOf(tool, options);
    for (const pattern of patterns) {
      for (const path of matchesOf(call, pattern.replace(/\/\.\.\.$/, ''))) format(call, path, taste);
    }
    if (patterns.length === 0) call.opaque();
  };
}

function linter(endings: string, ignoreFiles?: string): Program {
  const spec = `c|config= ext= f|format|formatter= o= rule= parser= parser-options= plugin= env= global= ignore-path=
    ignore-pattern= max-warnings= cache-location= fix-type= rulesdir= p|project= i|ignore= stdin-filename=`;
  return formatter({ spec, fixes: 'fix', endings, ignoreFiles });
}

function rewriter(endings: string): Program {
  return formatter({ spec: 'c|check config= f|config-path=', checks: 'check lint', endings });
}

const FIX = 'write fix apply apply-unsafe';
const PYTHON =
  'l|line-length= t|target-version= config= exclude= extend-exclude= include= force-exclude= stdin-filename=';

export const FORMATTERS: Programs = {
  prettier: formatter({
    spec: `w|write config= ignore-path= plugin= parser= log-level|loglevel= stdin-filepath= tab-width= print-width=
      trailing-comma= end-of-line= arrow-parens= prose-wrap= quote-props= cache-location= cache-strategy=`,
    fixes: 'write',
    endings: `${ENDINGS.web} ${ENDINGS.prose} yaml yml hbs handlebars webmanifest prettierrc babelrc eslintrc`,
    ignoreFiles: '.gitignore .prettierignore',
  }),
  'eslint eslint_d oxlint standard xo tslint': linter(ENDINGS.scripts),
  stylelint: linter(ENDINGS.styles, '.stylelintignore'),
  'markdownlint markdownlint-cli2': linter(ENDINGS.prose),
  biome: formatter({
    spec: 'config-path= max-diagnostics= reporter= diagnostic-level= only= skip= since= stdin-file-path= line-width=',
    verbs: { check: FIX, format: FIX, lint: FIX, ci: FIX },
    endings: ENDINGS.web,
  }),
  ruff: formatter({
    spec: `${PYTHON} select= ignore= extend-select= extend-ignore= fixable= unfixable= output-format= o= cache-dir=`,
    verbs: { format: '', check: 'fix fix-only add-noqa' },
    fixes: 'fix',
    checks: 'check diff',
    endings: ENDINGS.python,
  }),
  black: formatter({ spec: `${PYTHON} c|code= W|workers=`, checks: 'check diff code', endings: ENDINGS.python }),
  isort: formatter({
    spec: 'c|check|check-only d|stdout profile= l|line-length= s|skip= sp|settings-path= p|project= src= m|multi-line=',
    checks: 'check diff stdout',
    endings: `${ENDINGS.python} pyx pxd`,
  }),
  'autopep8 yapf autoflake docformatter clang-format': formatter({
    spec: 'i|in-place n|dry-run style= max-line-length= exclude= ignore= select=',
    fixes: 'i',
    checks: 'dry-run',
    endings: ENDINGS.python,
  }),
  'gofmt goimports gofumpt golines': formatter({ spec: 'r= local= m=', fixes: 'w', singleDash: true, endings: 'go' }),
  shfmt: formatter({ spec: 'w|write i|indent= ln|language-dialect= filename=', fixes: 'w', singleDash: true }),
  rustfmt: formatter({ spec: 'edition= config= config-path= emit= color=', checks: 'check emit' }),
  'rubocop standardrb': formatter({
    spec: 'a|autocorrect|auto-correct A|autocorrect-all|auto-correct-all x|fix-layout c|config= only= except= f|format= r=',
    fixes: 'a A x fix',
    endings: 'rb rake gemspec ru jbuilder Gemfile Rakefile',
  }),
  'oxfmt pyupgrade': rewriter('*'),
  stylua: rewriter('lua luau'),
  mdformat: rewriter(ENDINGS.prose),
  swiftformat: rewriter('swift'),
  nixfmt: rewriter('nix'),
  'dprint taplo': formatter({ spec: 'c|config=', verbs: { fmt: '', format: '', check: 'fix' }, checks: 'check' }),
  'codespell typos': formatter({ spec: 'w|write-changes L= S|skip= I= c|config=', fixes: 'w' }),
  'google-java-format ktlint': formatter({ spec: 'i|r|replace F|format', fixes: 'i F', endings: 'java kt kts' }),
  'php-cs-fixer': formatter({ spec: 'config= rules=', verbs: { fix: '' }, checks: 'dry-run', endings: 'php' }),
  'terraform tofu zig dart mix': formatter({
    verbs: { fmt: '', format: '' },
    checks: 'check check-formatted',
    endings: 'tf tfvars tofu hcl zig zon dart ex exs heex',
    singleDash: true,
  }),
  'sort-package-json': formatter({ spec: 'c|check', checks: 'check' }),
};
