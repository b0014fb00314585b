// `feature_support`: the editions in which an option, a feature or a value of one exists.
import { Edition } from "../../descriptor/features.js";
import type { Element, LinkedFile } from "./element.js";
import type { FeatureSupport } from "./settings.js";

/** Refuses an option, a feature or a value of one that the edition of `file` lacks. */
export function checkSupport(used: Element, file: LinkedFile, at: number): void {
  const { featureSupport } = used.settings;
  if (featureSupport === undefined) return;
  const { editionIntroduced = 0, editionRemoved = Infinity, removalError } = featureSupport;
  if (file.edition < editionIntroduced) {
    throw file.errorAt(at, `${used.fullName} needs ${spell(editionIntroduced)} or later`);
  }
  if (file.edition < editionRemoved) return;
  throw file.errorAt(
    at,
    `${used.fullName} was removed in ${spell(editionRemoved)}${removalError ? `: ${removalError}` : ""}`,
  );
}

/** Refuses a `feature_support` that contradicts itself. */
export function checkSupportDeclared(element: Element): void {
  const { featureSupport } = element.settings;
  const fault = featureSupport && supportFault(featureSupport);
  if (fault !== undefined) throw element.error("name", `the feature_support of ${element.name} ${fault}`);
}

function supportFault(support: FeatureSupport): string | undefined {
  const { editionIntroduced = 0, editionDeprecated, deprecationWarning, editionRemoved, removalError } = support;
  if ((editionDeprecated === undefined) !== (deprecationWarning === undefined)) {
    return "needs both edition_deprecated and deprecation_warning, or neither";
  }
  if ((editionRemoved === undefined) !== (removalError === undefined) && editionRemoved !== editionIntroduced) {
    return "needs both edition_removed and removal_error, or neither";
  }
  const removed = editionRemoved ?? Infinity;
  const isDeprecatedInTime =
    editionDeprecated === undefined || (editionDeprecated >= editionIntroduced && editionDeprecated < removed);
  return isDeprecatedInTime && removed >= editionIntroduced
    ? undefined
    : "must be introduced, deprecated and removed in that order";
}

function spell(edition: number): string {
  return `edition ${Object.entries(Edition).find(([, number]) => number === edition)?.[0] ?? edition}`;
}
