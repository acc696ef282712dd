// The words that may follow `#`, each with a line of help.

/** A word matches whatever follows it, so one that starts another comes after that. */
export const PREPROCESSOR_HELP = {
  define: "Replace a name with text from here on. Parameters go in brackets straight after the name.",
  undef: "Remove a macro, and uncover the one of that name which it hid.",
  include: "Assemble another file here.",
  ifdef: "Assemble what follows if the macro is defined.",
  ifndef: "Assemble what follows unless the macro is defined.",
  ifldef: "Assemble what follows if the label is defined above.",
  iflused: "Assemble what follows if the label is defined or used above.",
  if: "Assemble what follows unless the value is 0.",
  else: "Switch to the other branch of the condition.",
  endif: "End the condition.",
  echo: "Show the text, with its macros replaced.",
  printdef: "Show the definition of a macro.",
  print: "Show an expression and its value.",
  error: "Stop with this message.",
};

export const EXTENDED_HELP = {
  elif: "Assemble what follows if no branch above was taken and the macro is defined. Only the OSDK's xa has it.",
  file: "Name the file for messages, and count its lines from 1. Only the OSDK's xa has it.",
};

export type Word = keyof typeof PREPROCESSOR_HELP | keyof typeof EXTENDED_HELP;
