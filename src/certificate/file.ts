import { readJson, writeJson } from "../support/json-file";
import type { Certificate } from "./types";
import { validateCertificate } from "./validate";

/** Writes a certificate as JSON. If that fails, a file already at `path` stays as it was. */
export function saveCertificate(path: string, certificate: Certificate): void {
  writeJson(path, validateCertificate(certificate));
}

/** Reads a saved certificate and checks its form. Whether it proves anything is for `checkCertificate` to say. */
export function loadCertificate(path: string): Certificate {
  return validateCertificate(readJson(path, "the certificate"), path);
}
