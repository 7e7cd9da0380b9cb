type Result<F> = F extends (...args: never) => infer R ? R : F extends abstract new (...args: never) => infer I ? I : F;

export declare function resultOf<F>(value: F): Result<F>;
export declare function membersOf<T>(value: T): { [Key in keyof T & string]: Result<T[Key]> };
