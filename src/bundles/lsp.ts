export { serve } from '../lsp/server';
