import { expect, test } from "vitest";
import { texts } from "./user";

test("C# attributes describe tools, their parameters and the members of types", async () => {
  const source = `using Microsoft.SemanticKernel;
class Weather {
  [KernelFunction("weather"), Description("Looks it up")]
  public string GetWeather([Description("Where")] string city) => Log(a, Description("No"));
}
[Description("A ticket")]
record Ticket([property: Description("Its team")] string Team) {
  [Description("How soon")] public int Urgency { get; set; }
  [Description("Who")] public string owner;
}`;
  expect(await texts("App.cs", source)).toEqual({
    GetWeather: "Looks it up",
    "GetWeather.city": "Where",
    Ticket: "A ticket",
    "Ticket.Team": "Its team",
    "Ticket.Urgency": "How soon",
    "Ticket.owner": "Who",
  });
  expect(await texts("Form.cs", 'enum Colour { [Description("Dark red")] Maroon }')).toEqual({});
});

test("Java annotations do the same", async () => {
  const source = `import dev.langchain4j.agent.tool.*;
class Tools {
  @Tool("Looks it up") String getWeather(@P("Where") String city) { return "sunny"; }
  @Tool(name = "add", description = "Adds") int add(@ToolParam(description = "A number") int a) { return a; }
}
@JsonClassDescription("A ticket")
class Ticket { @JsonProperty("team") @JsonPropertyDescription("Its team") public String team; }`;
  expect(await texts("App.java", source)).toEqual({
    getWeather: "Looks it up",
    "getWeather.city": "Where",
    add: "Adds",
    "add.a": "A number",
    Ticket: "A ticket",
    "Ticket.team": "Its team",
  });
});
