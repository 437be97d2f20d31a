import type { Command } from 'commander';
import { findConversations, listConversations } from '../../flow/conversation/conversations';
import { listingLine, renderConversation } from '../../flow/conversation/render';
import { mainCheckoutOf } from '../../git/layout';
import { checkoutHere } from '../checkout';
import { note, print, printJson } from '../output';

export function registerConversation(program: Command): void {
  program
    .command('conversation')
    .description('read what a client of mault run said and did')
    .argument('[name]', 'a session, a task or a role; without one, the conversations are listed')
    .option('--full', 'with all of each call and result')
    .option('--json', 'print a JSON array')
    .action((name: string | undefined, { full = false, json }: { full?: boolean; json?: boolean }) => {
      const main = mainCheckoutOf(checkoutHere());
      if (name !== undefined) {
        const found = findConversations(main, name);
        return json
          ? printJson(found)
          : print(found.map((one) => renderConversation(one, full).join('\n')).join('\n\n'));
      }
      const all = listConversations(main);
      if (json) printJson(all);
      else if (all.length === 0) note('No conversations. Those of the clients of mault run are kept.');
      else print(all.map(listingLine).join('\n'));
    });
}
