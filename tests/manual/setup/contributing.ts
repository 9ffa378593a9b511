// The set-ups of the pages for contributors.
export default {};
