#include "ceuc/json.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace ceuc {
namespace {

TEST(Json, NestsValues) {
  Json value = Json::object({{"numbers", std::vector<Json>{1, -0.5, NAN}}, {"none", std::vector<int>()}});
  EXPECT_EQ(value.add("more", true).text(), R"({"numbers":[1,-0.5,null],"none":[],"more":true})");
}

TEST(Json, TextIsSafeInsideAScript) {
  EXPECT_EQ(Json("</script>\"\\\n\t\xC3\xA9\xC3").text(), "\"\\u003C/script>\\\"\\\\\\n\\u0009\xC3\xA9\\uFFFD\"");
}

} // namespace
} // namespace ceuc
