export { default as ignore } from 'ignore';
export { braces, makeRe } from 'micromatch';
