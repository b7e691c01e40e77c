// Error numbers are Linux's and the reasons read as glibc's, whatever the platform or C library,
// because scripts match them.

import * as Failure from "../kernel/protocol/failure.ts";

export const ENOENT = 2;
export const EINTR = 4;
export const EIO = 5;
export const EAGAIN = 11;
export const ENFILE = 23;
export const EMFILE = 24;
export const EPIPE = 32;
export const EDEADLK = 35;
export const EBADMSG = 74;

/** Added to a system's own number for an error that Linux has no name for. */
export const FOREIGN_ERROR = 100_000;

interface KnownError {
  errno: number;
  code: string;
  reason: string;
}

function known(errno: number, code: string, reason: string): KnownError {
  return { errno, code, reason };
}

/** A function, so that a run without errors never builds the list. */
export function knownErrors(): KnownError[] {
  return [
    known(1, "EPERM", "Operation not permitted"),
    known(ENOENT, "ENOENT", "No such file or directory"),
    known(3, "ESRCH", "No such process"),
    known(EINTR, "EINTR", "Interrupted system call"),
    known(EIO, "EIO", "Input/output error"),
    known(6, "ENXIO", "No such device or address"),
    known(9, "EBADF", "Bad file descriptor"),
    known(EAGAIN, "EAGAIN", "Resource temporarily unavailable"),
    known(12, "ENOMEM", "Cannot allocate memory"),
    known(13, "EACCES", "Permission denied"),
    known(14, "EFAULT", "Bad address"),
    known(16, "EBUSY", "Device or resource busy"),
    known(19, "ENODEV", "No such device"),
    known(20, "ENOTDIR", "Not a directory"),
    known(21, "EISDIR", "Is a directory"),
    known(22, "EINVAL", "Invalid argument"),
    known(ENFILE, "ENFILE", "Too many open files in system"),
    known(EMFILE, "EMFILE", "Too many open files"),
    known(26, "ETXTBSY", "Text file busy"),
    known(27, "EFBIG", "File too large"),
    known(28, "ENOSPC", "No space left on device"),
    known(29, "ESPIPE", "Illegal seek"),
    known(30, "EROFS", "Read-only file system"),
    known(EPIPE, "EPIPE", "Broken pipe"),
    known(EDEADLK, "EDEADLK", "Resource deadlock avoided"),
    known(36, "ENAMETOOLONG", "File name too long"),
    known(38, "ENOSYS", "Function not implemented"),
    known(40, "ELOOP", "Too many levels of symbolic links"),
    known(61, "ENODATA", "No data available"),
    known(EBADMSG, "EBADMSG", "Bad message"),
    known(Failure.PAST_EXACT, "EOVERFLOW", "Value too large for defined data type"),
    known(77, "EBADFD", "File descriptor in bad state"),
    known(84, "EILSEQ", "Invalid or incomplete multibyte or wide character"),
    known(95, "ENOTSUP", "Operation not supported"),
    known(104, "ECONNRESET", "Connection reset by peer"),
    known(107, "ENOTCONN", "Transport endpoint is not connected"),
    known(110, "ETIMEDOUT", "Connection timed out"),
    known(112, "EHOSTDOWN", "Host is down"),
    known(116, "ESTALE", "Stale file handle"),
    known(117, "EUCLEAN", "Structure needs cleaning"),
    known(122, "EDQUOT", "Disk quota exceeded"),
    known(123, "ENOMEDIUM", "No medium found"),
    known(126, "ENOKEY", "Required key not available"),
  ];
}

export function reasonFor(errno: number): string {
  const reason = knownErrors().find((error) => error.errno === errno)?.reason;
  return reason ?? `System error ${errno % FOREIGN_ERROR}`;
}

export function errnoFor(code: string): number {
  return knownErrors().find((error) => error.code === code)?.errno ?? EIO;
}
