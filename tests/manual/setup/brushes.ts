// The set-ups of the pages about brushes, plugins and web apps.
export default {};
