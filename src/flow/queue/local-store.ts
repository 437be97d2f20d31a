import type { Checkout } from '../../git/layout';
import { nextId, readRecord, recordIds, writeRecord } from '../../state/queue/files';
import { withLock } from '../lock';
import { branchName } from './branch-name';
import type { Store } from './context';

export function localStore(checkout: Checkout): Store {
  const readAll = () => recordIds(checkout).flatMap((id) => readRecord(checkout, id) ?? []);
  return {
    read: async () => readAll(),
    change: (decide) =>
      withLock(checkout, 'tasks', () => {
        const task = decide(readAll());
        if (task) writeRecord(checkout, task);
        return task;
      }),
    add: (draft) =>
      withLock(checkout, 'tasks', () => {
        const drafted = draft(readAll());
        if (drafted.id) return { task: drafted, added: false };
        const id = nextId(checkout);
        const task = { ...drafted, id, branch: branchName(id, drafted.title) };
        writeRecord(checkout, task);
        return { task, added: true };
      }),
  };
}
