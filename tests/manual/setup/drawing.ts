// The set-ups of the pages about drawing from code.
export default {};
