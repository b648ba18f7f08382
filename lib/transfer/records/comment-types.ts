/** WordPress and its plugins keep these among the comments, but never show them to readers. */
const PRIVATE_TYPES = ['note', 'order_note', 'action_log', 'webhook_delivery', 'edd_payment_note', 'editorial-comment'];

/** Returns the warning if comments of this WordPress type are skipped. */
export function whySkipped(type = ''): string | undefined {
  if (['pingback', 'trackback'].includes(type)) return 'Pingbacks and trackbacks were skipped';
  return PRIVATE_TYPES.includes(type) ? "Staff's private notes were skipped" : undefined;
}
