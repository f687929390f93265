// The app of docs/tutorial.md, as scripts/outside has built it from that page.
import { addContact, enterAccount } from "./support/contacts.ts";
import { button } from "./support/desk.ts";
import { expect, test } from "./support/fixtures.ts";

test("the tutorial's app validates, saves and searches, and keeps a note through a reload in mid-word", async ({ page, server }) => {
  await server.serve("target/outside/tutorial-alone");
  await page.goto(`${server.url}/new`);
  await button(page, "Save").click();
  await expect(page.getByRole("textbox", { name: "Name" })).toHaveAccessibleDescription("This is required.");
  await page.getByRole("link", { name: "All contacts" }).click();
  await addContact(page, "Ada");
  await addContact(page, "Grace");
  await page.getByRole("searchbox").fill("gra");
  await expect(page.getByRole("gridcell", { name: "Ada" })).toBeHidden();

  await page.getByRole("gridcell", { name: "Grace" }).dblclick();
  await page.getByLabel("Notes").pressSequentially("Met at the conf");
  await page.reload();
  await expect(page.getByLabel("Notes")).toHaveValue("Met at the conf");
  await page.getByRole("link", { name: "All contacts" }).click();
  await page.getByRole("gridcell", { name: "Grace" }).click();
  await page.keyboard.press("Enter");
  await expect(page.getByLabel("Notes")).toHaveValue("Met at the conf");
});

test("with the tutorial's last step, earlier contacts and those added offline reach a second browser", async ({ page, server, newProfile }) => {
  await server.serve("target/outside/tutorial-alone");
  await page.goto(server.url);
  await addContact(page, "Ada");

  await server.serve("target/outside/tutorial");
  await page.reload();
  await enterAccount(page, "Register");
  await button(page, "Upload").click();
  const other = await newProfile();
  await other.goto(server.url);
  await enterAccount(other, "Sign in");
  await expect(other.getByRole("gridcell", { name: "Ada" })).toBeVisible();

  await server.stop();
  await addContact(page, "Grace");
  await server.start();
  await expect(other.getByRole("gridcell", { name: "Grace" })).toBeVisible({ timeout: 30_000 });
});
