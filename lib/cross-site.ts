/**
 * What the server answers to a form whose origin is not the site's. That is a forgery, or a proxy that rewrites `Host`.
 * The browser's script knows the answer by these words.
 */
export const CROSS_SITE_MESSAGE =
  'This form was refused, because it came from another site, or from an address that this site does not know as its ' +
  'own. If you run the site, set THICKET_URL to its public address.';
