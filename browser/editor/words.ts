// The editor's wording. It comes with the editor's code, so that a page carries none of it for those who only read.
export const WORDS = {
  toolbar: 'Formatting',
  bold: 'Bold',
  italic: 'Italic',
  link: 'Link',
  code: 'Code',
  quote: 'Quotation',
  bullets: 'Bulleted list',
  numbers: 'Numbered list',
  spoiler: 'Spoiler',
  names: 'Members to mention',
  uploading: (name: string): string => `Uploading ${name}…`,
  uploaded: (name: string): string => `Added ${name} to the text.`,
  describe: 'You can describe it below.',
  tooLarge: (megabytes: number): string => `The image is too large: the limit is ${megabytes} MB.`,
  noUploads: 'You cannot add images here.',
};
