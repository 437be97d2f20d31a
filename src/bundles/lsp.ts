export * from '../lsp/server';
