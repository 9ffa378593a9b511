// The set-ups of the pages about testing and recordings.
export default {};
