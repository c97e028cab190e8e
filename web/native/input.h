/* The reading of DOT text. JavaScript calls the rest of input.c. */
#ifndef WEB_NATIVE_INPUT_H
#define WEB_NATIVE_INPUT_H

/* Replaces the function through which Graphviz's parser reads each line. */
void install_reader(void);

#endif
