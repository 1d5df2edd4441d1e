/** The first key of a map that has a type name, which JSON has no other place for. */
export const TYPE_KEY = 'type_id';
/** What a string that holds a base64 block starts with. */
export const BASE64_PREFIX = '$base64$';
