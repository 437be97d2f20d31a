export * from '../effects/shell/walk';
