// A client's own sandbox keeps some names free by putting empty files there while a command runs. Git would list them
// as new, and fail to add them. So for this session alone it is told to ignore those that hold nobody's work.

import type { Variables } from '../hosts/table';
import { storeText } from '../state/stored';
import { realDisk, statsOf } from '../support/disk';
import type { Facts, SessionWalls } from './session';

export function hidePlaceholders({ folder }: SessionWalls, { client, excludesFile }: Facts, root: string): void {
  const free = (client.placeholders ?? []).filter((name) => !statsOf(`${root}/${name}`)?.size);
  const text = `${realDisk.text(excludesFile ?? '') ?? ''}\n${free.map((name) => `/${name}\n`).join('')}`;
  if (realDisk.text(`${folder}/excludes`) !== text) storeText(`${folder}/excludes`, text);
}

export function hidingVariables({ folder }: SessionWalls, env: Variables): Record<string, string> {
  const count = Number(env.GIT_CONFIG_COUNT) || 0;
  return {
    GIT_CONFIG_COUNT: String(count + 1),
    [`GIT_CONFIG_KEY_${count}`]: 'core.excludesFile',
    [`GIT_CONFIG_VALUE_${count}`]: `${folder}/excludes`,
  };
}
