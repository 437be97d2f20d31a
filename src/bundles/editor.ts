// The Explorer asks about each file that it draws, so the editor extension holds the zones' own matcher.
export { Zone } from '../policy/zone';
