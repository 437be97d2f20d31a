export const ANY = 'export const read = (value: any) => value;\n';
export const CLEAN = 'export const read = (value: string) => value;\n';
export const LOGIC = 'export function total(count: number) {\n  return count > 3 ? count * 2 : count;\n}\n';

export const long = (name, lines = 80) =>
  `export function ${name}() {\n${Array.from({ length: lines }, (_, at) => `  step${name}(${at});\n`).join('')}}\n`;

export const skill = (name, more = '') =>
  `---\nname: ${name}\ndescription: Fills in forms. Use when a form has to be filled in.\n${more}---\n\nFill in the form.\n`;
