import type { Certificate, CertificateCheck } from "../../certificate/types";
import type { State } from "../../model/types";
import { type Block, code, column, type Column, countColumn, line, note, strong, table } from "../blocks";
import { describeState, describeValues, distinct, present } from "../format";
import { traceChanges } from "../changes";
import { NO_INITIAL_STATE, vacuousAlarm } from "./caveats";

export function certificateBlocks(certificate: Certificate): Block[] {
  const columns: Column<Certificate>[] = [
    countColumn("variables", ({ bits }) => distinct(bits.map(([variable]) => variable)).length),
    countColumn("bits", ({ bits }) => bits.length),
    countColumn("nodes", ({ nodes }) => nodes.length),
    column("model's hash", ({ modelHash }) => code(modelHash.slice(0, 12))),
  ];
  return [
    line("Certificate that ", strong(certificate.model), " keeps ", strong(certificate.property)),
    table([certificate], columns),
    note("It claims an inductive invariant; checkCertificate(model, certificate) checks the claim."),
  ];
}

export function certificateCheckBlocks(check: CertificateCheck): Block[] {
  const subject = [": the certificate for ", strong(check.property)];
  if (check.valid) {
    const holds = " holds initially, is kept by every step and implies the property.";
    const vacuous = check.vacuous && vacuousAlarm(NO_INITIAL_STATE);
    return present(line({ text: "valid", style: "pass" }, ...subject, holds), vacuous);
  }
  const { condition, reason, state, process, step, inputs, next } = check;
  const values = (heading: string, some?: State): Block[] =>
    some ? [line(`${heading}: `, code(describeState(some)))] : [];
  const changes = state && next ? describeValues([...traceChanges([{ state }, { state: next }])[1]]) : "";
  return [
    line({ text: "rejected", style: "fail" }, ...subject, " fails the condition ", code(condition), "."),
    line(`Reason: ${reason}`),
    ...values("State", state),
    ...values("Inputs", inputs),
    ...(changes ? [line(`Step ${step} of ${process} sets `, code(changes))] : []),
  ];
}
