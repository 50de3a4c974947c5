"""The course as pages to read or print: the book, and the papers that an instructor hands out."""
