import type { FeatureSet } from "../../descriptor/options.js";

export interface ExtensionDeclaration {
  readonly number?: number;
  readonly fullName?: string;
  readonly type?: string;
  readonly reserved?: boolean;
  readonly repeated?: boolean;
}

export interface FeatureSupport {
  readonly editionIntroduced?: number;
  readonly editionDeprecated?: number;
  readonly deprecationWarning?: string;
  readonly editionRemoved?: number;
  readonly removalError?: string;
}

/** The standard options that the linker's rules depend on, for all kinds of element. */
export interface Settings {
  readonly features?: FeatureSet;
  readonly optimizeFor?: number;
  readonly ccGenericServices?: boolean;
  readonly javaGenericServices?: boolean;
  readonly javaStringCheckUtf8?: boolean;
  readonly messageSetWireFormat?: boolean;
  readonly mapEntry?: boolean;
  readonly deprecatedLegacyJsonFieldConflicts?: boolean;
  readonly ctype?: number;
  readonly packed?: boolean;
  readonly jstype?: number;
  readonly lazy?: boolean;
  readonly unverifiedLazy?: boolean;
  readonly targets?: readonly number[];
  readonly featureSupport?: FeatureSupport;
  readonly allowAlias?: boolean;
  readonly declaration?: readonly ExtensionDeclaration[];
  readonly verification?: number;
}
