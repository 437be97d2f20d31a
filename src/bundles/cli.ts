// Each way in sets up only the code that it uses.
import type * as Make from '../flow/receipt/make';
import type * as SlashCommands from '../orders/slash-commands';

export { main } from '../cli/main';

export const makeReceipt: typeof Make.makeReceipt = async (...args) =>
  (await import('../flow/receipt/make')).makeReceipt(...args);

export const runSlashCommand: typeof SlashCommands.runSlashCommand = async (...args) =>
  (await import('../orders/slash-commands')).runSlashCommand(...args);
