// What Claude Code's settings files say about where it keeps things and how it starts teammates.
import type { World } from '../../effects/world';
import type { ClientHabits } from '../../rules/context';
import { tryJson } from '../../state/stored';
import { realPath } from '../../support/disk';
import { textAt } from '../payload';
import { userFolderOf } from '../table';

/** The value from the settings file that counts most. One that is no JSON says nothing, to the client as to us. */
function settingOf(key: string, project: string, { disk, env, home }: World): string | undefined {
  const user = `${userFolderOf('claude', env, home)}/settings.json`;
  for (const file of [`${project}/.claude/settings.local.json`, `${project}/.claude/settings.json`, user]) {
    const text = disk.text(file);
    if (!text?.includes(key)) continue;
    const value = textAt(tryJson(text.replace(/^\uFEFF/, '')), key);
    if (value) return value;
  }
  return undefined;
}

export function clientHabits(project: string, world: World): ClientHabits {
  const folder = (key: string) => {
    const typed = settingOf(key, project, world)?.replace(/^~(?=\/|$)/, () => world.home);
    return typed && realPath(world, project, typed);
  };
  // mault start keeps teammates in the session's own process, whatever the files say.
  const mode = world.env.MAULT_SESSION ? undefined : settingOf('teammateMode', project, world);
  const hasPanes = Boolean(world.env.TMUX || world.env.ITERM_SESSION_ID);
  const teammatesRunApart = mode === 'auto' ? hasPanes : mode === 'tmux' || mode === 'iterm2';
  return { plans: folder('plansDirectory'), memory: folder('autoMemoryDirectory'), teammatesRunApart };
}
