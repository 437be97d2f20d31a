// The skills that are active in a turn, for as long as their declared tools bind it.
import { rmSync } from 'node:fs';
import type { Checkout } from '../git/layout';
import { listFolder } from '../support/files';
import { safeName, statePath } from './places';
import { readSealed, writeSealed } from './sealed';
import { hideFromGit } from './stored';

interface Activation {
  skill: string;
  agent?: string;
  turn?: string;
}

function folderOf(checkout: Checkout, hostSession: string): string {
  return statePath(checkout, 'calls', `${safeName(hostSession)}.skills`);
}

function pathOf(checkout: Checkout, hostSession: string, { skill, agent = 'main' }: Activation): string {
  return `${folderOf(checkout, hostSession)}/${safeName(`${agent}-${skill}`)}.json`;
}

export function activateSkill(checkout: Checkout, hostSession: string, activation: Activation): void {
  hideFromGit(checkout.main);
  writeSealed(pathOf(checkout, hostSession, activation), activation);
}

export function activeSkills(checkout: Checkout, hostSession: string): Activation[] {
  const folder = folderOf(checkout, hostSession);
  const names = listFolder(folder).filter((name) => name.endsWith('.json'));
  return names.flatMap((name) => readSealed<Activation>(`${folder}/${name}`) ?? []);
}

export function endSkills(checkout: Checkout, hostSession: string, isOver: (activation: Activation) => boolean): void {
  for (const activation of activeSkills(checkout, hostSession).filter(isOver)) {
    rmSync(pathOf(checkout, hostSession, activation), { force: true });
  }
}
