/** Reading one of these gets what is typed, where a command has a terminal and no other input. */
export const TERMINAL = /^\/dev\/(?:tty\w*|pts\/\d+|stdin|fd\/0)$/;
