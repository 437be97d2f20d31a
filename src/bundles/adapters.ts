export * from '../hosts/other-adapters';
