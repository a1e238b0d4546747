export { type ErrorCode, PosternError } from './base/errors.js';
