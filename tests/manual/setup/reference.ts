// The set-ups of the pages about the command, the host, input and the window.
export default {};
