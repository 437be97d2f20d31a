import { Problem } from '../support/problem';
import { claudeLauncher } from './claude/launch';
import { claudeRegistration } from './claude/registration';
import type { Client, ClientRequest, Launcher, Registration } from './client';
import { codexLauncher } from './codex/launch';
import { codexRegistration } from './codex/registration';
import { copilotLauncher } from './copilot/launch';
import { copilotRegistration } from './copilot/registration';
import { geminiLauncher } from './gemini/launch';
import { geminiRegistration } from './gemini/registration';
import { kiroRegistration } from './kiro/registration';
import { CLIENT_NAMES, CLIENTS, type ClientName, LAUNCHED } from './table';

const PARTS: Readonly<Record<ClientName, Client>> = {
  claude: { registration: claudeRegistration, launcher: claudeLauncher },
  codex: { registration: codexRegistration, launcher: codexLauncher },
  copilot: { registration: copilotRegistration, launcher: copilotLauncher },
  gemini: { registration: geminiRegistration, launcher: geminiLauncher },
  kiro: { registration: kiroRegistration },
};

export function registrationOf(name: ClientName): Registration {
  return PARTS[name].registration;
}

export function registeredIn(root: string): ClientName[] {
  return CLIENT_NAMES.filter((name) => registrationOf(name).isRegistered(root));
}

export function launcherOf(name: ClientName): Launcher {
  const launcher = PARTS[name].launcher;
  if (launcher) return launcher;
  throw new Problem(`mault cannot open ${CLIENTS[name].title}`, `Choose one of ${LAUNCHED.join(', ')}.`);
}

/** For arguments that go to every such client of an unattended run. */
export function readRunArguments(name: ClientName, words: readonly string[], cwd: string): ClientRequest {
  const { read, setByRun } = launcherOf(name);
  const request = read(words, cwd);
  const cure = 'Pass only options that suit every role, such as --model. For spend, use mault run --max-usd.';
  const taken = request.command?.[0] ?? request.options.find(({ flag }) => setByRun.has(flag))?.flag;
  if (taken) throw new Problem(`mault run cannot pass ${taken} to its clients`, cure);
  if (request.prompt === undefined) return request;
  throw new Problem(`mault run gives each client its prompt, so not "${request.prompt}"`, cure);
}
