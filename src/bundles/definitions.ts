export * from '../definitions/declared';
