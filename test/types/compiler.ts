import { resolve } from 'node:path';
import ts from 'typescript';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const options = {
  ...ts.parseJsonConfigFileContent(config, ts.sys, '.').options,
  paths: { bytewright: [resolve('src/index.ts')] },
};

/** Files from disk are parsed once, however many programs use them. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Compiles modules that are given as text, by file name. They can import each other and `bytewright`. */
export function compile(sources: Record<string, string>) {
  const pathOf = (name: string) => resolve('test/types/cases', name).replaceAll('\\', '/');
  const texts = new Map(Object.entries(sources).map(([name, text]) => [pathOf(name), text]));
  const disk = ts.createCompilerHost(options);
  const program = ts.createProgram([...texts.keys()], options, {
    ...disk,
    fileExists: (path) => texts.has(path) || disk.fileExists(path),
    getSourceFile(path, language) {
      if (texts.has(path)) return ts.createSourceFile(path, texts.get(path)!, language, true);
      if (!parsed.has(path)) parsed.set(path, disk.getSourceFile(path, language));
      return parsed.get(path);
    },
  });
  const checker = program.getTypeChecker();
  const fileOf = (name: string) => program.getSourceFile(pathOf(name))!;
  const exportsOf = (name: string) => checker.getExportsOfModule(checker.getSymbolAtLocation(fileOf(name))!);

  return {
    program,
    checker,
    fileOf,
    exportsOf,
    errorsIn: (name: string) => ts.formatDiagnostics(ts.getPreEmitDiagnostics(program, fileOf(name)), disk),
    /** An exported type, or the type of an exported value. */
    typeOf(name: string, exported: string) {
      const symbol = exportsOf(name).find((candidate) => candidate.name === exported)!;
      return symbol.flags & ts.SymbolFlags.Type
        ? checker.getDeclaredTypeOfSymbol(symbol)
        : checker.getTypeOfSymbol(symbol);
    },
  };
}
