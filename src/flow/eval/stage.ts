// A plugin in a temporary folder that holds one skill and nothing else, so that the skill alone makes the difference.
import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { realOf } from '../../definitions/discovery/walk';
import { boundsOf, type Input } from '../../definitions/evals/inputs';
import { MANIFEST_FOLDER } from '../../definitions/plugins';
import type { Source } from '../../definitions/source';
import { casesFolder, SHARED_FILE } from '../../hosts/evaluation';
import { targetStatsOf } from '../../support/disk';
import { writeAtomically } from '../../support/files';
import { childOf, isWithin, nameOf, parentOf, portable } from '../../support/paths';

/** The client prefixes the skill's name with it. */
const PLUGIN_NAME = 'local';
/** What the client would load from a plugin beside the skill, and the answers to the evals. */
const LEFT_OUT =
  /^(?:\.|(?:agents|commands|evals|bin|monitors)(?:\/|$)|(?:hooks\/hooks|settings)\.json$)|\/(?:SKILL\.md|evals|\.git)$/;

export class Stage {
  private readonly home: string;
  private readonly folder: string;
  private readonly bounds: string;

  constructor(
    readonly plugin: string,
    private readonly skill: Source,
  ) {
    this.folder = realOf(parentOf(skill.path));
    this.home = `skills/${nameOf(parentOf(skill.path))}`;
    this.bounds = boundsOf(this.folder);
  }

  /** Starts afresh, with `lines` as the SKILL.md. The folder stays, since the client's trust is tied to it. */
  reset(lines: readonly string[]): void {
    for (const part of ['skills', casesFolder('')]) rmSync(join(this.plugin, part), { recursive: true, force: true });
    writeAtomically(join(this.plugin, MANIFEST_FOLDER, 'plugin.json'), JSON.stringify({ name: PLUGIN_NAME }));
    writeAtomically(join(this.plugin, this.home, 'SKILL.md'), `${lines.join('\n')}\n`);
  }

  /** The skill's other files, less `secret` ones, and those beyond its folder that SKILL.md names. */
  addFiles(secret: readonly string[]): void {
    const hidden = new Set(secret.map(realOf));
    const add = (source: string, name: string) =>
      this.copy(source, join(this.plugin, name), (path) => {
        return !LEFT_OUT.test(name + path.slice(source.length)) && !hidden.has(realOf(path));
      });
    add(this.folder, this.home);
    for (const [, inPlugin, beside] of this.skill.lines.join('\n').matchAll(SHARED_FILE)) {
      const typed = (inPlugin ?? beside ?? '').replace(/\.+$/, '');
      const source = posix.join(inPlugin ? (this.skill.plugin ?? this.bounds) : this.folder, typed);
      const name = posix.join(inPlugin ? '' : this.home, typed);
      if (!existsSync(source) || name.startsWith('.')) continue;
      // A script needs the files beside it.
      const isWithSiblings = targetStatsOf(source)?.isFile() && name.includes('/');
      if (isWithSiblings) add(parentOf(source), posix.dirname(name));
      else add(source, name);
    }
  }

  /** Gives the folder that now holds them. */
  addInputs(name: string, inputs: readonly Input[]): string {
    const folder = childOf(portable(casesFolder(this.plugin)), `${name}/inputs`);
    for (const input of inputs) {
      if ('content' in input) writeAtomically(join(folder, input.name), input.content);
      else this.copy(input.source, join(folder, input.name), () => true);
    }
    return folder;
  }

  /** Links are followed, but not out of the project or round in a circle. */
  private copy(source: string, target: string, wants: (path: string) => boolean): void {
    const filter = (from: string) => {
      const path = portable(from);
      if (!existsSync(path) || !isWithin(this.bounds, realOf(path))) return false;
      return (path === source || !isWithin(realOf(path), realOf(parentOf(path)))) && wants(path);
    };
    mkdirSync(dirname(target), { recursive: true });
    cpSync(source, target, { recursive: true, dereference: true, filter });
  }
}
