#include "driver/explorer/machine.hpp"

#include <llvm/Support/raw_ostream.h>

namespace ceuc::explorer {
namespace {

std::string quoted(llvm::StringRef text) {
  std::string result = "\"";
  for (const char c : text) {
    result += c == '\n' ? "\\n" : c == '"' ? "\\\"" : c == '\\' ? "\\\\" : c == '&' ? "&amp;" : std::string(1, c);
  }
  return result + '"';
}

class DotWriter {
public:
  DotWriter(const Sources& known, llvm::raw_ostream& stream) : sources(known), out(stream) {}

  void write(const std::vector<Machine>& machines) {
    open("digraph program");
    line() << "compound=true; fontname=Helvetica; labeljust=l;\n";
    line() << "node [shape=box, style=rounded, fontname=Helvetica];\n";
    line() << "edge [fontname=Helvetica];\n";
    for (const Machine& machine : machines) {
      openCluster("s" + std::to_string(count++), machine.name, "solid");
      write(machine.region);
      close();
    }
    close();
  }

private:
  void write(const Region& region) {
    std::vector<std::string> names;
    for (const State& state : region.states) {
      names.push_back("s" + std::to_string(count++));
      write(state, names.back());
    }
    // Graphviz has no arrows between boxes, so they join a hidden point in each and are cut at its border.
    for (const Arrow& arrow : region.arrows) {
      line() << names[arrow.from] << " -> " << names[arrow.to] << " [label=" << quoted(arrow.label);
      for (const auto& [end, state] : {std::pair{"ltail", arrow.from}, {"lhead", arrow.to}}) {
        if (region.states[state].kind == StateKind::Parallel && arrow.from != arrow.to) {
          out << ", " << end << "=cluster_" << names[state];
        }
      }
      out << "];\n";
    }
  }

  void write(const State& state, const std::string& name) {
    if (state.kind == StateKind::Start || state.kind == StateKind::Junction) {
      line() << name << " [shape=point];\n";
    } else if (state.kind == StateKind::Parallel) {
      openCluster(name, state.label, "rounded");
      line() << name << " [shape=point, style=invis];\n";
      for (const Region& branch : state.regions) {
        openCluster("s" + std::to_string(count++), "", "dashed");
        write(branch);
        close();
      }
      close();
    } else {
      const unsigned number = sources.position(state.loc).line;
      line() << name << " [label=" << quoted(state.label + (number != 0 ? "\nline " + std::to_string(number) : ""))
             << (state.kind == StateKind::Choice ? ", shape=hexagon, style=solid"
                 : state.kind == StateKind::Exit ? ", style=bold"
                                                 : "")
             << "];\n";
    }
  }

  llvm::raw_ostream& line() { return out.indent(2 * depth); }
  void open(const std::string& head) {
    line() << head << " {\n";
    ++depth;
  }
  void openCluster(const std::string& name, llvm::StringRef label, llvm::StringRef style) {
    open("subgraph cluster_" + name);
    line() << "label=" << quoted(label) << "; style=" << style << ";\n";
  }
  void close() {
    --depth;
    line() << "}\n";
  }

  const Sources& sources;
  llvm::raw_ostream& out;
  unsigned depth = 0;
  size_t count = 0;
};

} // namespace

std::string writeDot(const std::vector<Machine>& machines, const Sources& sources) {
  std::string text;
  llvm::raw_string_ostream out(text);
  DotWriter(sources, out).write(machines);
  return out.str();
}

} // namespace ceuc::explorer
