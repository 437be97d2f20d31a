// Each is the text of the file `f`, the body of a patch, and the files that it leaves; none where it does not apply.
// test/real-client/patch-format.test.ts holds Codex's own program to the same results.
const THREE = 'one\ntwo\nthree\n';
const update = (before, hunks, after) => [before, `*** Update File: f\n${hunks}`, after && { f: after }];

export const SAMPLES = {
  'a replaced line': update(THREE, '@@\n one\n-two\n+2', 'one\n2\nthree\n'),
  'no @@ before the first hunk': update(THREE, '-one\n+1', '1\ntwo\nthree\n'),
  'two hunks': update(THREE, '@@\n-one\n+1\n@@\n-three\n+3', '1\ntwo\n3\n'),
  'hunks out of order': update(THREE, '@@\n-three\n+3\n@@\n-one\n+1', undefined),
  'an anchor': update('a\nx\nb\nx\n', '@@ b\n-x\n+y', 'a\nx\nb\ny\n'),
  'an anchor that is not there': update(THREE, '@@ four\n-one\n+1', undefined),
  'only additions': update(THREE, '@@\n+four', `${THREE}four\n`),
  'the end of the file': update('x\ny\nx\n', '@@\n-x\n+z\n*** End of File', 'x\ny\nz\n'),
  'an exact fit before a loose one': update('  x\nx\n', '@@\n-x\n+y', '  x\ny\n'),
  'other indentation': update('  a \n\tb\n', '@@\n a\n-b\n+c', '  a \nc\n'),
  'typographic marks': update('\u201ca\u201d \u2014 b\n', '@@\n-"a" - b\n+c', 'c\n'),
  'a bare empty line': update('a\n\nb\n', '@@\n a\n\n-b\n+c', 'a\n\nc\n'),
  'a blank line after the hunk': update(THREE, '@@\n-one\n+1\n\n@@\n-three\n+3\n', '1\ntwo\n3\n'),
  'a removed blank line that is not there': update(THREE, '@@\n-three\n-\n+3\n+', 'one\ntwo\n3\n'),
  'a blank line that is not there, then an addition': update(THREE, '@@\n three\n \n+4', `${THREE}\n4\n`),
  CRLF: update('one\r\ntwo\r\n', '@@\n one\n-two\n+2\n+3', 'one\r\n2\r\n3\r\n'),
  'no last line end': update('one\ntwo', '@@\n-one\n+1', '1\ntwo\n'),
  'an empty file': update('', '@@\n+one', 'one\n'),
  'text that is not there': update(THREE, '@@\n-four\n+4', undefined),
  'a header among its own lines': update(
    '*** Delete File: g\na\n',
    '@@\n *** Delete File: g\n-a',
    '*** Delete File: g\n',
  ),
  'a move': [THREE, '*** Update File: f\n*** Move to: d/g\n@@\n-two', { 'd/g': 'one\nthree\n' }],
  'a file added over another': [THREE, '*** Add File: f\n+new\n+', { f: 'new\n\n' }],
  'several files': [
    THREE,
    '*** Add File: a b\n+*** End Patch\n  *** Add File: ~/c  \n*** Delete File: f',
    { 'a b': '*** End Patch\n', '~/c': '' },
  ],
};

export const whole = (body) => `*** Begin Patch\n${body}\n*** End Patch\n`;
