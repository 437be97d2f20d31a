// A session's walls on disk, in a folder of .git that no command sees. MAULT_WALLS names it.

import type { Checkout } from '../git/layout';
import { anchorPath, safeName } from '../state/places';
import { readSealed, writeSealed } from '../state/sealed';
import { storeText, tryJson } from '../state/stored';
import { digest } from '../support/digest';
import { realDisk } from '../support/disk';
import { Problem } from '../support/problem';
import { shellQuote } from '../support/text';
import { settleCopy, takeNews } from './git/match';
import { made } from './mount-points';
import { argumentsOf, closed, type Mount } from './mounts';
import type { Site } from './surroundings';
import { type Rights, tableFor } from './table';

/** What the walls need to know of a client. */
export interface ClientNeeds {
  /** Its folder of settings in a checkout. */
  folder: string;
  scratch: string[];
  /** Those of a command's variables that a script gains nothing by changing, and that mault needs outside. */
  variables: string[];
  /** Set when its own sandbox is on, in place of ours: the files that this puts into a checkout while a command runs. */
  placeholders?: string[];
}

/** What is settled when the session opens. */
export interface Facts {
  session: string;
  role: string;
  worktree: string;
  bubblewrap: string;
  client: ClientNeeds;
  otherRepositories: string[];
  /** For a role that may write only what git ignores: the rest of the checkout's top, and ignored folders deeper down. */
  listing?: { kept: string[]; ignored: string[] };
  /** The person's own list of files for git to ignore. */
  excludesFile?: string;
}

export class SessionWalls {
  constructor(readonly folder: string) {}

  /** Undefined for a session that has none. */
  static of(env: Site['env']): SessionWalls | undefined {
    return env.MAULT_WALLS ? new SessionWalls(env.MAULT_WALLS) : undefined;
  }

  static at(checkout: Checkout, session: string): SessionWalls {
    return new SessionWalls(anchorPath(checkout, 'walls', safeName(session)));
  }

  /** False where the client's own sandbox stands in their place. */
  areRaised(): boolean {
    return realDisk.kind(`${this.folder}/tables`) !== undefined;
  }

  get door(): string {
    return `${this.folder}/door`;
  }

  readFacts(): Facts {
    const facts = readSealed<Facts>(`${this.folder}/session.json`);
    if (facts) return facts;
    throw new Problem(`this session's walls are gone from ${this.folder}`, 'A person must start a new session.');
  }

  writeFacts(facts: Facts): void {
    writeSealed(`${this.folder}/session.json`, facts);
  }

  copyOf(root: string): string {
    return `${this.folder}/git/${digest(root)}`;
  }

  /** Sets the walls for the commands that start from now on in the site's checkout. */
  raise({ checkout, policy, env }: Omit<Site, 'otherRepositories'>, rights: Rights, facts: Facts): void {
    const { root } = checkout;
    // The client's settings can be closed only if their folder is there.
    if (rights.files.open.includes('')) made(`${root}/${facts.client.folder}`);
    const site = { checkout, policy, env, otherRepositories: facts.otherRepositories, scratch: facts.client.scratch };
    const mounts = [...tableFor(site, rights, this.copyOf(root)), closed(this.door)];
    const words = [facts.bubblewrap, ...argumentsOf(mounts), '--setenv', 'MAULT_DOOR', this.door];
    const run = `exec ${[...words, '--unsetenv', 'MAULT_WALLS', '--'].map(shellQuote).join(' ')} "$@"`;
    // The prefix reads the tables in the order of their names: a subagent's worktree first, then the session's own.
    const isOwn = root === facts.worktree;
    const path = `${this.folder}/tables/${isOwn ? 'own' : `apart-${digest(root)}`}.sh`;
    const script = isOwn ? `${run}\n` : `case $PWD/ in ${shellQuote(`${root}/`)}*) ${run} ;; esac\n`;
    if (realDisk.text(path) === script) return;
    storeText(`${this.copyOf(root)}/mounts.json`, JSON.stringify(mounts));
    storeText(path, script);
  }

  mountsOf(root: string): Mount[] {
    return (tryJson(realDisk.text(`${this.copyOf(root)}/mounts.json`) ?? '') as Mount[] | undefined) ?? [];
  }

  /** Carries commits over to the repository. Anything that looks at a checkout from outside needs this first. */
  settle(): void {
    for (const copy of this.copies()) settleCopy(copy);
  }

  takeNews(): string[] {
    return this.copies().flatMap(takeNews);
  }

  private copies(): string[] {
    return realDisk.list(`${this.folder}/git`).map((name) => `${this.folder}/git/${name}`);
  }
}
