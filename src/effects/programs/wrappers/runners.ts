// Programs that set something up, such as tool versions or secrets, and then run the command that they are given.
import { fitsWildcard } from '../../../support/syntax/wildcard';
import { type Call, isKnown } from '../program';
import { programNamed } from '../registry';
import { runWithAssignments } from './prefixes';

/** As in a policy's `safety.runners`: the words before the command, options left out. `*` is an operand of its own. */
const RUNNERS = `mise exec, mise x, rtx exec, rtx x, asdf exec, direnv exec *, pyenv exec, rbenv exec, nodenv exec, jenv exec,
  goenv exec, fnm exec, nvm exec, volta run, rustup run *, rvm * do, opam exec, stack exec, cabal exec, composer exec,
  lerna exec, hermit exec, pkgx, xcrun, nix develop, nix shell, devbox run, devenv shell, flox activate, guix shell,
  op run, op plugin run, doppler run, infisical run, bws run, teller run, phase run, fnox exec, varlock run, secretspec run,
  berglas exec, summon, envconsul, envchain *, envdir *, chamber exec *, sops exec-env *, esc run *, pulumi env run *,
  aws-vault exec *, saml2aws exec, railway run, vercel env run, netlify dev:exec, heroku local:run, foreman run,
  honcho run, gosu *, su-exec *, tini, dumb-init, firejail, sandbox-exec, numactl, cpulimit, retry, winpty, c8, nyc, sfw`;

/** A version or package for the runner itself: node@20, 3.12, nixpkgs#jq, +git. */
const TOOL = /^(?:[\w:-]+@|v?\d|\+|\.$|lts)|#/;
const FOLDER_OPTION = /^(?:-C|--(?:cd|cwd|chdir))$/;

/** Runs the command behind a runner. Their options are not known, so any word that may start it is tried. */
export function runBehind(call: Call): void {
  const listed = [...(RUNNERS.includes(call.name) ? RUNNERS.split(/,\s+/) : []), ...(call.world.runners ?? [])];
  for (const [name = '', ...leading] of listed.map((entry) => entry.trim().split(/\s+/))) {
    if (name.replace(/.*\//, '') === call.name) runAfter(call, leading);
  }
}

function runAfter(call: Call, leading: string[]): void {
  const { args } = call;
  const starts: number[] = [];
  let cwd: string | undefined;
  // What was taken for the runner's operand may have been an option's value.
  let isUnsure = false;
  for (const [at, word] of args.entries()) {
    const before = args[at - 1] ?? '';
    const mayBeValue = /^-[^=]+$/.test(before);
    const [wanted] = leading;
    if (word === '--') break;
    if (FOLDER_OPTION.test(before)) cwd = word;
    else if (/^--(?:command|run)=/.test(word)) call.shell(word.replace(/^[^=]+=/, ''), { cwd });
    else if (word.startsWith('-')) continue;
    else if (wanted !== undefined) {
      isUnsure ||= wanted === '*' && mayBeValue;
      if (fitsWildcard(wanted, word)) leading.shift();
      else if (!mayBeValue) return;
    } else if ((!TOOL.test(word) || /\s/.test(word)) && (isKnown(word) || /\s/.test(word) || !args.includes('--'))) {
      starts.push(at);
      if (!(mayBeValue || isUnsure) || (word !== 'test' && programNamed(word))) break;
      isUnsure &&= mayBeValue;
    }
  }
  if (leading.some((word) => word !== '*')) return;
  const dashes = args.indexOf('--') + 1;
  if (dashes > 0 && (starts.length === 0 || isKnown(args[dashes] ?? ''))) starts.push(dashes);
  for (const at of starts) {
    const words = args.slice(at);
    if (/\s/.test(words[0] ?? '')) call.shell(words.join(' '), { cwd });
    else runWithAssignments(call, words, { cwd });
  }
  if (starts.length > 0) call.opaque();
}
