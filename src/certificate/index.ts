export { checkCertificate } from "./check";
export { loadCertificate, saveCertificate } from "./file";
export { certificateToSmv } from "./to-smv";
export type { Certificate, CertificateAccepted, CertificateCheck, CertificateRejected } from "./types";
