import type { Command } from 'commander';
import type * as Lsp from '../../lsp/server';
import { loadBundle } from '../../support/package';

export function registerLsp(program: Command): void {
  program
    .command('lsp')
    .description('serve the findings of check and lint to an editor, as a language server')
    .option('--stdio', 'speak over stdin and stdout, as it does anyway')
    .option('--clientProcessId <id>', 'end when this process does')
    .action(() => loadBundle<typeof Lsp>('lsp').serve());
}
