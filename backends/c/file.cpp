// Puts the parts of the file in the order that hosts and native code rely on: see docs/embedding.md.
#include "backends/c/interface.hpp"
#include "backends/c/statements.hpp"

#include "ceuc/system.hpp"

#include <llvm/ADT/STLExtras.h>

#include <set>

namespace ceuc::c {
namespace {

class File {
public:
  explicit File(Unit& owner) : unit(owner), exps(owner), records(owner, exps) {}

  std::string write() {
    opening();
    nativeBlocks(NativePlace::Pre);
    text += eventEnumerations(unit);
    callbacks();
    sharedTypes();
    nativeBlocks(NativePlace::Pos);
    library();
    program();
    return std::move(text);
  }

private:
  void paste(llvm::StringRef path, bool wanted = true) { text += wanted ? "\n" + embedded(path).str() : ""; }
  bool hostIs(Host host) const { return unit.settings.host == host; }
  bool usesVectors() const {
    return hostIs(Host::Reference) || unit.names.mentionsPrefix("ceu_vector_") || unit.usesLua();
  }
  bool usesInterrupts() const { return features.count("ISR") != 0 || hostIs(Host::Reference); }

  void defineFeatures() {
    features.insert(unit.settings.features.begin(), unit.settings.features.end());
    const auto add = [&](const char* feature, bool needed) {
      if (needed) {
        features.insert(feature);
      }
    };
    add("ASYNC", unit.entry(EntryKind::Async) != nullptr || unit.usesThreads());
    add("THREAD", unit.usesThreads());
    add("LUA", unit.usesLua());
    add("ISR", unit.names.mentionsPrefix("ceu_isr_"));
    add("DYNAMIC", unit.usesThreads() || unit.usesLua());
    for (const char* feature : {"ASYNC", "DYNAMIC", "EXCEPTION", "ISR", "ISR_DYNAMIC", "ISR_STATIC", "LUA", "OS",
                                "PAUSE", "POOL", "THREAD", "TRACE"}) {
      if (features.count(feature) != 0) {
        text += std::string("#ifndef CEU_FEATURES_") + feature + "\n#define CEU_FEATURES_" + feature + "\n#endif\n";
      }
    }
  }

  void opening() {
    text += "/* Written by ceuc. */\n";
    paste("c/posix.h", hostIs(Host::Own));
    paste("env/types.h", !hostIs(Host::Reference));
    text += "\n#define CEU_SOURCE " + quoted(unit.compilation.sources.files().front().name) + "\n";
    defineFeatures();
    text += unit.usesThreads() ? "#define CEU_HAS_THREADS\n" : "";
    text += unit.usesLua() ? "#define CEU_HAS_LUA\n" : "";
    text += hostIs(Host::Header) ? "#define CEU_ENTRY CEU_HELPER\n" : "#define CEU_ENTRY\n";
    const bool few = unit.inputs.size() + 3 <= UINT8_MAX && unit.outputs.size() < UINT8_MAX;
    text += few ? "typedef u8 tceu_nevt;\n" : "typedef uint tceu_nevt;\n";
    paste("env/threads.h", features.count("THREAD") != 0);
    paste("c/api.h");
    paste("c/lua.h", unit.usesLua());
    paste("c/isr.h", usesInterrupts());
    paste("c/vector.h", usesVectors());
    paste("c/vector-flags.h", unit.names.mentions("is_dyn") && unit.names.mentions("is_freezed"));
    text += hostIs(Host::Reference) ? handlersMarker : "";
    text += hostIs(Host::Own) ? ownHostOpening(unit) : "";
    paste("c/handlers.h", !hostIs(Host::Reference) && unit.names.mentions("tceu_callback"));
  }

  void nativeBlocks(NativePlace place) {
    Lines lines(unit);
    for (const NativeBlock* block : unit.nativeBlocks) {
      if (block->place == place) {
        lines.from(block->loc, true);
        lines.line(withDirectives(block->code));
      }
    }
    lines.leaveSource();
    text += "\n" + lines.text;
  }

  void callbacks() {
    text += hostIs(Host::Reference) ? mainMarker : "";
    paste("c/host-callbacks.h", hostIs(Host::Own));
    paste("c/header-callbacks.h", hostIs(Host::Header));
    paste("c/callbacks.h");
    paste("c/assert.h");
    text += "#ifndef CEU_ISRS_N\n#define CEU_ISRS_N 0\n#endif\n";
  }

  /// What `native/pos` may name. The other records come after it, as they may hold types that it declares.
  void sharedTypes() {
    text += "\n";
    for (const Record* record : unit.records) {
      text += forwardDeclaration(unit, *record);
    }
    for (const Constant* constant : unit.constants) {
      text += "#define " + constant->externalName.str() + " " + exps.operand(constant->value, Binding::Postfix) + "\n";
    }
    for (const Record* record : unit.records) {
      if (unit.names.mentions(record->externalName)) {
        records.define(*record, text);
      }
    }
    for (const Event& event : llvm::concat<const Event>(unit.inputs, unit.outputs)) {
      for (const Type* type : event.payload) {
        records.require(type, text);
      }
    }
    text += payloadTypes(unit, exps);
    for (const Function* function : unit.functions) {
      if (unit.exported.contains(function->name)) {
        text += "CEU_UNUSED static void " + unit.names.of(function->name).str() + "(void*);\n";
      }
    }
  }

  void library() {
    paste("c/services.c");
    paste("c/vector.c", usesVectors());
    paste("c/isr.c", features.count("ISR") != 0);
    paste("c/threads.c", unit.usesThreads());
    paste("c/lua.c", unit.usesLua());
  }

  /// The bodies are spelled first, which shows what is used.
  void program() {
    Lines bodies(unit);
    Statements statements(unit, exps, bodies);
    std::vector<std::string> heads;
    heads.reserve(unit.functions.size());
    for (const Function* function : unit.functions) {
      heads.push_back(statements.function(*function));
    }
    bodies.leaveSource();
    const std::string defaults = outputDefaults(unit, exps);
    const std::string entries = reactions(unit, exps);

    const auto declare = [&](const Symbol* symbol, const std::string& declaration) {
      text += (exps.used.contains(symbol) ? "" : "CEU_UNUSED ") + declaration + ";\n";
    };
    text += "\n/* ---- The program ---- */\n\n";
    for (const Record* record : unit.records) {
      records.define(*record, text);
    }
    for (const Var* global : unit.globals) {
      declare(global->name, "static " + exps.declaration(global->type, unit.names.of(global->name).str()));
    }
    for (size_t i = 0; i < heads.size(); ++i) {
      declare(unit.functions[i]->name, heads[i]);
    }
    text += defaults;
    paste("c/record-casts.h", !unit.records.empty());
    text += bodies.text;
    text += unit.records.empty() ? "" : "CEU_RESTORE_WARNINGS\n";
    text += "\n" + entries;
    paste("c/entries.c");
    text += hostIs(Host::Own) ? ownHostClosing(unit, exps) : "";
    text += hostIs(Host::Header) ? headerHostClosing(unit, exps) : "";
  }

  Unit& unit;
  Expressions exps;
  Records records;
  std::set<std::string> features;
  std::string text;
};

} // namespace

std::string writeUnit(Unit& unit) { return File(unit).write(); }

} // namespace ceuc::c
