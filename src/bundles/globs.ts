export * from '../support/glob-libraries';
