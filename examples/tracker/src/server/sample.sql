-- Made-up rows. $COUNT is the number of issues.
INSERT INTO projects (name, lead) VALUES ('Website', 'web@example.com'), ('Warehouse', NULL), ('Billing', 'billing@example.com');

INSERT INTO components (id, parent, name) VALUES
  ('web', '', 'Web app'), ('forms', 'web', 'Forms'), ('dates', 'forms', 'Dates'), ('uploads', 'forms', 'Uploads'),
  ('lists', 'web', 'Lists'), ('server', '', 'Server'), ('database', 'server', 'Database'), ('mail', 'server', 'Mail'),
  ('docs', '', 'Documentation');

WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < $COUNT)
INSERT INTO issues (title, project, status, priority, hours, due)
SELECT
  CASE n % 5 WHEN 0 THEN 'Speed up' WHEN 1 THEN 'Fix' WHEN 2 THEN 'Translate' WHEN 3 THEN 'Document' ELSE 'Test' END
    || CASE n % 7 WHEN 0 THEN ' the invoice list' WHEN 1 THEN ' the sign-in page' WHEN 2 THEN ' the stock count' WHEN 3 THEN ' the search'
      WHEN 4 THEN ' the monthly report' WHEN 5 THEN ' the order form' ELSE ' the reminder mail' END
    || ' ' || CAST(n AS TEXT),
  CASE n % 3 WHEN 0 THEN 'Billing' WHEN 1 THEN 'Website' ELSE 'Warehouse' END,
  CASE n % 4 WHEN 0 THEN 'done' WHEN 2 THEN 'in_progress' ELSE 'open' END,
  CASE n % 11 WHEN 0 THEN 'low' WHEN 3 THEN 'high' WHEN 7 THEN 'high' ELSE 'normal' END,
  n % 8 + 1,
  CASE WHEN n % 6 > 0 THEN '2027-0' || CAST(n % 9 + 1 AS TEXT) || '-' || CAST(n % 19 + 10 AS TEXT) END
FROM numbers WHERE n <= $COUNT;
