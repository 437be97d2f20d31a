import type { Command } from 'commander';
import { registerDefining } from './task/define';
import { registerLooking } from './task/look';
import { registerReviewing } from './task/review';
import { registerWorking } from './task/work';

export function registerTask(program: Command): void {
  const task = program.command('task').description('Add, claim, submit and merge the tasks of the queue');
  for (const register of [registerDefining, registerLooking, registerWorking, registerReviewing]) register(task);
  task.showHelpAfterError('Add --help to see the usage. A task is cancelled or reopened by mault task edit.');
}
