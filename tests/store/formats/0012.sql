-- A generated company in format 0012. Never edit it: later releases must open it as it is.
PRAGMA journal_mode = WAL;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0012');
CREATE TABLE answers (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	request TEXT NOT NULL, 
	answer TEXT NOT NULL, 
	at TEXT NOT NULL, 
	CONSTRAINT pk_answers PRIMARY KEY (id), 
	CONSTRAINT uq_answers_user_id_key UNIQUE (user_id, "key"), 
	CONSTRAINT fk_answers_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
CREATE TABLE attempts (
	id INTEGER NOT NULL, 
	digest TEXT NOT NULL, 
	at TEXT NOT NULL, address TEXT, 
	CONSTRAINT pk_attempts PRIMARY KEY (id)
);
CREATE TABLE books (
	id INTEGER NOT NULL, 
	open_day INTEGER, 
	last_run_day INTEGER, 
	last_run_id BIGINT NOT NULL, 
	settled_through INTEGER NOT NULL, 
	last_ref_number BIGINT NOT NULL, 
	planned_with TEXT NOT NULL, 
	running_costs TEXT NOT NULL, last_entry_day INTEGER, waiting_from INTEGER, learn_on INTEGER, served_at TEXT, 
	CONSTRAINT pk_books PRIMARY KEY (id), 
	CONSTRAINT ck_books_one_row CHECK (id = 1)
);
INSERT INTO "books" VALUES(1,740052,740052,12,740051,7,'planner 1.2.0, holidays 0.111','[285000000000000000000000000000000, 2041826526027397260274053000000, 156694065753424657534251000000]',740041,NULL,740052,NULL);
CREATE TABLE changes (
	id INTEGER NOT NULL, 
	user_name TEXT NOT NULL, 
	at TEXT NOT NULL, 
	what TEXT NOT NULL, 
	subject TEXT NOT NULL, 
	CONSTRAINT pk_changes PRIMARY KEY (id)
);
CREATE TABLE copies (
	id INTEGER NOT NULL, 
	purchase_order_id INTEGER NOT NULL, 
	revision INTEGER NOT NULL, 
	sent_at TEXT, 
	sent_to TEXT, 
	sending_at TEXT, 
	address TEXT, 
	content TEXT NOT NULL, 
	CONSTRAINT pk_copies PRIMARY KEY (id), 
	CONSTRAINT fk_copies_purchase_order_id FOREIGN KEY(purchase_order_id) REFERENCES purchase_orders (id), 
	CONSTRAINT uq_copies_purchase_order_id_revision UNIQUE (purchase_order_id, revision)
);
INSERT INTO "copies" VALUES(1,3,0,'2026-12-24T22:12:31+00:00',NULL,NULL,'2 Elm Road','{"number":"DL-000003","revision":0,"is_copy":false,"dated":"2027-03-01","due":"2027-03-03","buyer":{"name":"Generated Builders","address":"1 Example Road","email":null,"contact":null},"supplier":{"name":"Mill","address":null,"email":"mill@example.com","contact":null},"place":{"name":"elm-site","address":"2 Elm Road","email":null,"contact":"Gate"},"lines":[{"order":"PL-000003","item":"BOARD","name":"Board 13 mm","quantity":"84","unit":"sheet","price":"9.52381","value":"800.00","due":"2027-03-03","received":"0","projects":"Elm","note":"Gate 2","remark":"","is_changed":false,"in_packs":"2 pallet","pack_price":"400/pallet","supplier_code":"M-13"}],"delivery_cost":"80.00","currency":"SEK","changes":[]}');
INSERT INTO "copies" VALUES(2,1,0,'2026-12-24T22:12:31+00:00',NULL,NULL,'1 Example Road','{"number":"DL-000001","revision":0,"is_copy":false,"dated":"2027-03-01","due":"2027-03-04","buyer":{"name":"Generated Builders","address":"1 Example Road","email":null,"contact":null},"supplier":{"name":"Yard","address":null,"email":null,"contact":null},"place":{"name":"Generated Builders","address":"1 Example Road","email":null,"contact":null},"lines":[{"order":"PL-000001","item":"SAND","name":"","quantity":"5","unit":"m3","price":"7.31","value":"36.55","due":"2027-03-04","received":"0","projects":"Oak","note":"","remark":"","is_changed":false,"in_packs":"","pack_price":"","supplier_code":""}],"delivery_cost":"0.00","currency":"SEK","changes":[]}');
INSERT INTO "copies" VALUES(3,2,0,'2026-12-24T22:12:31+00:00',NULL,NULL,'2 Elm Road','{"number":"DL-000002","revision":0,"is_copy":false,"dated":"2027-03-01","due":"2027-03-04","buyer":{"name":"Generated Builders","address":"1 Example Road","email":null,"contact":null},"supplier":{"name":"Yard","address":null,"email":null,"contact":null},"place":{"name":"elm-site","address":"2 Elm Road","email":null,"contact":"Gate"},"lines":[{"order":"PL-000002","item":"SAND","name":"","quantity":"42","unit":"m3","price":"7.31","value":"307.02","due":"2027-03-04","received":"0","projects":"Elm","note":"","remark":"","is_changed":false,"in_packs":"","pack_price":"","supplier_code":""}],"delivery_cost":"0.00","currency":"SEK","changes":[]}');
INSERT INTO "copies" VALUES(4,4,0,'2026-12-24T22:12:32+00:00',NULL,NULL,'1 Example Road','{"number":"DL-000004","revision":0,"is_copy":false,"dated":"2027-03-10","due":"2027-03-12","buyer":{"name":"Generated Builders","address":"1 Example Road","email":null,"contact":null},"supplier":{"name":"Mill","address":null,"email":"mill@example.com","contact":null},"place":{"name":"Generated Builders","address":"1 Example Road","email":null,"contact":null},"lines":[{"order":"PL-000005","item":"BOARD","name":"Board 13 mm","quantity":"420","unit":"sheet","price":"9.52381","value":"4000.00","due":"2027-03-12","received":"0","projects":"Oak","note":"","remark":"","is_changed":false,"in_packs":"10 pallet","pack_price":"400/pallet","supplier_code":"M-13"}],"delivery_cost":"80.00","currency":"SEK","changes":[]}');
CREATE TABLE credentials (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	expires_at TEXT, 
	CONSTRAINT pk_credentials PRIMARY KEY (id), 
	CONSTRAINT uq_credentials_digest UNIQUE (digest), 
	CONSTRAINT fk_credentials_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
INSERT INTO "credentials" VALUES(1,1,'link','63ba64902a7bb2c8ef205ba2641bc628197e2d173f14fff87c7bed7083a11d52','2026-12-24T22:12:31+00:00','2026-12-26T22:12:31+00:00');
INSERT INTO "credentials" VALUES(2,2,'link','6d7c0c51cca0dc0d51d2fbe7b4af0ca42387af3c0ca1c9ea1ae465bb162e2f76','2026-12-24T22:12:31+00:00','2026-12-26T22:12:31+00:00');
CREATE TABLE delays (
	id INTEGER NOT NULL, 
	supplier_id INTEGER, 
	chances TEXT NOT NULL, 
	CONSTRAINT pk_delays PRIMARY KEY (id), 
	CONSTRAINT fk_delays_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id)
);
INSERT INTO "delays" VALUES(1,NULL,'[714588,282715]');
INSERT INTO "delays" VALUES(2,1,'[762081,287174]');
INSERT INTO "delays" VALUES(3,2,'[688100,283639]');
CREATE TABLE "deliveries" (
	id INTEGER NOT NULL, 
	supplier_id INTEGER NOT NULL, 
	location_id INTEGER NOT NULL, 
	due INTEGER NOT NULL, 
	cost BIGINT NOT NULL, 
	free_above BIGINT, 
	booked TEXT NOT NULL, 
	money_places INTEGER NOT NULL, 
	is_fixed BOOLEAN NOT NULL, 
	shown_on INTEGER, 
	CONSTRAINT pk_deliveries PRIMARY KEY (id), 
	CONSTRAINT fk_deliveries_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT uq_deliveries_supplier_id_location_id_due UNIQUE (supplier_id, location_id, due), 
	CONSTRAINT fk_deliveries_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id), 
	CONSTRAINT fk_deliveries_shown_on FOREIGN KEY(shown_on) REFERENCES purchase_orders (id)
);
INSERT INTO "deliveries" VALUES(1,2,1,740044,0,NULL,'[[[2,2,2],0]]',2,0,1);
INSERT INTO "deliveries" VALUES(2,2,2,740044,0,NULL,'[[[4,1,2],0]]',2,0,2);
INSERT INTO "deliveries" VALUES(3,1,2,740043,80000000,5000000000,'[[[5,1,1],80000000]]',2,0,3);
INSERT INTO "deliveries" VALUES(4,1,1,740052,80000000,5000000000,'[[[1,2,1],74857143],[[1,null,1],5142857]]',2,0,4);
CREATE TABLE "demands" (
	id INTEGER NOT NULL, 
	ref TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	project_id INTEGER, 
	quantity BIGINT NOT NULL, 
	due INTEGER NOT NULL, 
	note TEXT, 
	is_history BOOLEAN NOT NULL, 
	cancelled BOOLEAN NOT NULL, 
	imported BOOLEAN NOT NULL, 
	known_on INTEGER NOT NULL, 
	first_known_on INTEGER NOT NULL, 
	active_from INTEGER NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	after_run BIGINT NOT NULL, 
	withdrawn_on INTEGER, 
	active BOOLEAN NOT NULL, 
	issued BIGINT NOT NULL, 
	issued_on INTEGER, 
	on_time BOOLEAN, 
	owed_from INTEGER, 
	their_ref TEXT, 
	source_id INTEGER, 
	task_id INTEGER, 
	days_before BIGINT DEFAULT '0' NOT NULL, late_days BIGINT DEFAULT '0' NOT NULL, late_cost BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_demands PRIMARY KEY (id), 
	CONSTRAINT ck_demands_issued_once CHECK (quantity > 0 AND issued >= 0 AND issued <= quantity), 
	CONSTRAINT fk_demands_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_demands_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT fk_demands_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT uq_demands_ref_revision UNIQUE (ref, revision), 
	CONSTRAINT fk_demands_task_id FOREIGN KEY(task_id) REFERENCES tasks (id)
);
INSERT INTO "demands" VALUES(1,'PD-000001',1,4,1,12000000,740049,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T22:12:31+00:00',0,NULL,0,12000000,740049,1,NULL,NULL,NULL,1,0,0,0);
INSERT INTO "demands" VALUES(2,'PD-000002',1,4,1,30000000,740064,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T22:12:31+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,2,0,0,0);
INSERT INTO "demands" VALUES(3,'PD-000003',1,5,1,84000000,740044,'Gate 2',0,0,0,740041,740041,740041,'tester','2026-12-24T22:12:31+00:00',0,NULL,1,60000000,740044,0,NULL,NULL,NULL,NULL,0,8,4000000000);
INSERT INTO "demands" VALUES(4,'PD-000004',1,1,2,100000000,740056,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T22:12:31+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0,0,0);
INSERT INTO "demands" VALUES(5,'PD-000005',1,1,2,300000000,740091,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T22:12:31+00:00',0,NULL,1,0,NULL,NULL,NULL,NULL,NULL,NULL,0,0,0);
INSERT INTO "demands" VALUES(6,'PD-000006',1,2,2,5000000,740042,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T22:12:31+00:00',0,NULL,0,5000000,740044,0,NULL,NULL,NULL,NULL,0,2,400000000);
INSERT INTO "demands" VALUES(7,'PD-000007',1,6,1,10000000,740045,NULL,0,0,0,740041,740041,740041,'tester','2026-12-24T22:12:31+00:00',0,NULL,1,0,NULL,0,NULL,NULL,NULL,NULL,0,7,3500000000);
CREATE TABLE dispatches (
	id INTEGER NOT NULL, 
	channel TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	after_order BIGINT NOT NULL, 
	last_order BIGINT NOT NULL, 
	attempts INTEGER NOT NULL, 
	delivered_at TEXT, 
	error TEXT, 
	recipients TEXT, 
	CONSTRAINT pk_dispatches PRIMARY KEY (id), 
	CONSTRAINT uq_dispatches_channel_day_last_order UNIQUE (channel, day, last_order)
);
CREATE TABLE events (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER, 
	order_id INTEGER, 
	day INTEGER NOT NULL, 
	text TEXT NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	after_run BIGINT NOT NULL, 
	CONSTRAINT pk_events PRIMARY KEY (id), 
	CONSTRAINT fk_events_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_events_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id)
);
INSERT INTO "events" VALUES(1,NULL,NULL,740041,'the price of waiting changed','tester','2026-12-24T22:12:30+00:00',0);
INSERT INTO "events" VALUES(2,NULL,NULL,740041,'setting changed: placing','tester','2026-12-24T22:12:30+00:00',0);
INSERT INTO "events" VALUES(3,2,NULL,740041,'offer from Mill entered','tester','2026-12-24T22:12:31+00:00',0);
INSERT INTO "events" VALUES(4,NULL,NULL,740041,'the price of waiting changed','tester','2026-12-24T22:12:31+00:00',0);
INSERT INTO "events" VALUES(5,NULL,NULL,740041,'suppliers'' delays were learnt anew','tester','2026-12-24T22:12:31+00:00',0);
INSERT INTO "events" VALUES(6,1,NULL,740041,'stock counted: 7','tester','2026-12-24T22:12:31+00:00',0);
INSERT INTO "events" VALUES(7,5,3,740041,'Purchase order DL-000003 placed by hand','tester','2026-12-24T22:12:31+00:00',1);
INSERT INTO "events" VALUES(8,2,1,740041,'Purchase order DL-000001 placed by hand','tester','2026-12-24T22:12:31+00:00',1);
INSERT INTO "events" VALUES(9,4,2,740041,'Purchase order DL-000002 placed by hand','tester','2026-12-24T22:12:31+00:00',1);
INSERT INTO "events" VALUES(10,5,3,740044,'PL-000003 received: 60 of 84, 24 still to come','tester','2026-12-24T22:12:32+00:00',4);
INSERT INTO "events" VALUES(11,5,3,740044,'PL-000003 delivery note: DN-1','tester','2026-12-24T22:12:32+00:00',4);
INSERT INTO "events" VALUES(12,5,3,740044,'PL-000003 damage: Corners broken','tester','2026-12-24T22:12:32+00:00',4);
INSERT INTO "events" VALUES(13,5,3,740044,'PL-000003 changed from 84 due 2027-03-03 to 84 due 2027-03-18, by the supplier','tester','2026-12-24T22:12:32+00:00',4);
INSERT INTO "events" VALUES(14,NULL,NULL,740045,'suppliers'' delays were learnt anew','tester','2026-12-24T22:12:32+00:00',4);
INSERT INTO "events" VALUES(15,6,4,740045,'PL-000004 did not come: 10 to come','tester','2026-12-24T22:12:32+00:00',5);
INSERT INTO "events" VALUES(16,1,5,740050,'Purchase order DL-000004 placed by hand','tester','2026-12-24T22:12:32+00:00',10);
INSERT INTO "events" VALUES(17,5,6,740052,'PL-000006 made from PL-000003: 10 due 2027-03-23','tester','2026-12-24T22:12:32+00:00',12);
INSERT INTO "events" VALUES(18,5,3,740052,'PL-000003 changed from 84 due 2027-03-18 to 74 due 2027-03-18; PL-000006 on DL-000003 is for 10 due 2027-03-23','tester','2026-12-24T22:12:32+00:00',12);
CREATE TABLE imports (
	id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	CONSTRAINT pk_imports PRIMARY KEY (id), 
	CONSTRAINT uq_imports_kind_fingerprint UNIQUE (kind, fingerprint)
);
CREATE TABLE items (
	id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	unit TEXT NOT NULL, words TEXT, packs TEXT, 
	CONSTRAINT pk_items PRIMARY KEY (id), 
	CONSTRAINT uq_items_key UNIQUE ("key")
);
INSERT INTO "items" VALUES(1,'BOARD','board','Board 13 mm','sheet','board board 13 mm','pallet=42');
INSERT INTO "items" VALUES(2,'SAND','sand','','m3','sand',NULL);
INSERT INTO "items" VALUES(3,'GLOVE','glove','','pair','glove',NULL);
CREATE TABLE locations (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, address TEXT, contact TEXT, 
	CONSTRAINT pk_locations PRIMARY KEY (id), 
	CONSTRAINT uq_locations_key UNIQUE ("key")
);
INSERT INTO "locations" VALUES(1,'main','main',NULL,NULL);
INSERT INTO "locations" VALUES(2,'elm-site','elm-site','2 Elm Road','Gate');
CREATE TABLE movements (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	quantity BIGINT NOT NULL, 
	order_id INTEGER, 
	demand_id INTEGER, happened_on INTEGER, 
	CONSTRAINT pk_movements PRIMARY KEY (id), 
	CONSTRAINT fk_movements_demand_id FOREIGN KEY(demand_id) REFERENCES demands (id), 
	CONSTRAINT fk_movements_order_id FOREIGN KEY(order_id) REFERENCES orders (id), 
	CONSTRAINT fk_movements_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id)
);
INSERT INTO "movements" VALUES(1,1,740041,'count',7000000,NULL,NULL,740041);
INSERT INTO "movements" VALUES(2,5,740043,'assumed receipt',84000000,3,NULL,NULL);
INSERT INTO "movements" VALUES(3,5,740044,'confirmed receipt',60000000,3,NULL,NULL);
INSERT INTO "movements" VALUES(4,5,740044,'reversal',-84000000,3,NULL,NULL);
INSERT INTO "movements" VALUES(5,2,740044,'assumed receipt',5000000,1,NULL,NULL);
INSERT INTO "movements" VALUES(6,2,740044,'issue',-5000000,NULL,6,NULL);
INSERT INTO "movements" VALUES(7,4,740044,'assumed receipt',42000000,2,NULL,NULL);
INSERT INTO "movements" VALUES(8,5,740044,'issue',-60000000,NULL,3,NULL);
INSERT INTO "movements" VALUES(9,4,740049,'issue',-12000000,NULL,1,NULL);
CREATE TABLE offers (
	id INTEGER NOT NULL, 
	item_id INTEGER NOT NULL, 
	supplier_id INTEGER NOT NULL, 
	price BIGINT NOT NULL, 
	lead_days INTEGER NOT NULL, 
	min_qty BIGINT NOT NULL, 
	multiple BIGINT, 
	price_breaks TEXT, 
	pack_prices TEXT, 
	supplier_code TEXT, 
	CONSTRAINT pk_offers PRIMARY KEY (id), 
	CONSTRAINT fk_offers_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT fk_offers_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id), 
	CONSTRAINT uq_offers_item_id_supplier_id UNIQUE (item_id, supplier_id)
);
INSERT INTO "offers" VALUES(1,2,1,8000000,1,0,NULL,NULL,NULL,NULL);
CREATE TABLE "orders" (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	sequence INTEGER NOT NULL, 
	terms_id INTEGER NOT NULL, 
	run_id INTEGER, 
	ordered_on INTEGER NOT NULL, 
	shares TEXT NOT NULL, 
	late BOOLEAN NOT NULL, 
	ahead BIGINT NOT NULL, 
	quantity BIGINT NOT NULL, 
	due INTEGER NOT NULL, 
	status TEXT NOT NULL, 
	received BIGINT NOT NULL, 
	received_on INTEGER, 
	receipts TEXT, 
	needs_confirmation BOOLEAN NOT NULL, 
	ref TEXT, 
	imported TEXT, 
	basis TEXT, 
	assumed_on INTEGER, 
	assumed BIGINT DEFAULT '0' NOT NULL, 
	awaited_through INTEGER DEFAULT '0' NOT NULL, 
	doubt TEXT, 
	returned BIGINT DEFAULT '0' NOT NULL, 
	source_id INTEGER, 
	rebate BIGINT DEFAULT '0' NOT NULL, 
	meant_for INTEGER, 
	delivery_id INTEGER, 
	moved_from BIGINT, 
	purchase_order_id INTEGER, 
	supplier_id INTEGER, 
	price BIGINT DEFAULT '0' NOT NULL, 
	replaced BIGINT DEFAULT '0' NOT NULL, 
	asked TEXT, 
	agreed TEXT, 
	note TEXT, 
	placed_elsewhere BOOLEAN DEFAULT 0 NOT NULL, 
	stays_confirmed BOOLEAN DEFAULT 0 NOT NULL, 
	has_news BOOLEAN DEFAULT 0 NOT NULL, 
	assumed_at_most BIGINT, pack_prices TEXT, 
	CONSTRAINT pk_orders PRIMARY KEY (id), 
	CONSTRAINT fk_orders_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id), 
	CONSTRAINT fk_orders_delivery_id FOREIGN KEY(delivery_id) REFERENCES deliveries (id), 
	CONSTRAINT uq_orders_stock_point_id_sequence UNIQUE (stock_point_id, sequence), 
	CONSTRAINT ck_orders_quantities CHECK (quantity > 0 AND received >= 0), 
	CONSTRAINT fk_orders_run_id FOREIGN KEY(run_id) REFERENCES runs (id), 
	CONSTRAINT fk_orders_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT fk_orders_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_orders_purchase_order_id FOREIGN KEY(purchase_order_id) REFERENCES purchase_orders (id), 
	CONSTRAINT fk_orders_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id)
);
INSERT INTO "orders" VALUES(1,2,1,2,1,740041,'[[2,5000000]]',1,0,5000000,740044,'received',5000000,740044,NULL,0,NULL,NULL,'{"on_hand":0,"demand":5000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[5000000],"due":740044,"sized_for":740044,"rule_quantity":5000000,"damped":false,"sized_quantity":5000000,"reason":"This item has been asked for only once, and few of the company''s items have been asked for again, so nothing is bought ahead.","ahead":0,"loads":[5000000],"covers":[[6,5000000]],"for_safety_stock":0}',740044,5000000,740040,NULL,0,NULL,0,NULL,1,NULL,1,2,7310000,0,'[740044,5000000,7310000]','[5000000,740044,7310000,true]',NULL,0,0,0,NULL,NULL);
INSERT INTO "orders" VALUES(2,4,1,2,1,740041,'[[1,42000000]]',0,0,42000000,740044,'received',42000000,740044,NULL,0,NULL,NULL,'{"on_hand":0,"demand":42000000,"safety_stock":0,"open_orders":[],"days":[740044,740063],"needs":[12000000,30000000],"due":740044,"sized_for":740044,"rule_quantity":42000000,"damped":false,"sized_quantity":42000000,"margin":{"usual_day":740049,"late_share":0.6651,"waiting_saved":498.42,"holding_added":0.79},"reason":"This item has been asked for only once, and few of the company''s items have been asked for again, so nothing is bought ahead.","ahead":0,"loads":[42000000],"covers":[[1,12000000],[2,30000000]],"for_safety_stock":0}',740044,42000000,740040,NULL,0,NULL,0,NULL,2,NULL,2,2,7310000,0,'[740044,42000000,7310000]','[42000000,740044,7310000,true]',NULL,0,0,0,NULL,NULL);
INSERT INTO "orders" VALUES(3,5,1,1,1,740041,'[[1,84000000]]',0,0,74000000,740058,'open',60000000,740044,'[[740044,60000000,740044,false]]',1,NULL,NULL,'{"on_hand":0,"demand":84000000,"safety_stock":0,"open_orders":[],"days":[740044],"needs":[84000000],"due":740043,"sized_for":740044,"rule_quantity":84000000,"damped":false,"sized_quantity":84000000,"margin":{"usual_day":740044,"late_share":0.6651,"waiting_saved":332.54,"holding_added":0.15},"loads":[84000000],"covers":[[3,84000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740043,NULL,0,NULL,0,740044,3,NULL,3,1,9523810,0,'[740043,84000000,9523810]','[84000000,740058,9523810,true]','Gate 2',0,0,1,NULL,'[[400000000,42000000]]');
INSERT INTO "orders" VALUES(4,6,1,3,4,740044,'[[1,10000000]]',0,0,10000000,740045,'open',0,NULL,NULL,1,NULL,NULL,'{"on_hand":0,"demand":10000000,"safety_stock":0,"open_orders":[],"days":[740045],"needs":[10000000],"due":740045,"sized_for":740045,"rule_quantity":10000000,"damped":false,"sized_quantity":10000000,"loads":[10000000],"covers":[[7,10000000]],"for_safety_stock":0}',NULL,0,740043,NULL,0,NULL,0,NULL,NULL,NULL,NULL,NULL,3000000,0,'[740045,10000000,3000000]',NULL,NULL,0,0,0,NULL,NULL);
INSERT INTO "orders" VALUES(5,1,1,1,10,740050,'[[2,393000000],[null,27000000]]',0,0,420000000,740052,'open',0,NULL,NULL,0,NULL,NULL,'{"on_hand":7000000,"demand":400000000,"safety_stock":0,"open_orders":[],"days":[740056,740091],"needs":[93000000,300000000],"due":740052,"sized_for":740056,"rule_quantity":93000000,"damped":false,"sized_quantity":393000000,"margin":{"usual_day":740056,"late_share":0.7621,"waiting_saved":209.85,"holding_added":8.26},"loads":[420000000],"covers":[[4,93000000],[5,300000000]],"for_safety_stock":0,"delivery":{"on_its_way":false,"other_items":0,"is_free":false}}',NULL,0,740049,NULL,0,NULL,0,740056,4,NULL,4,1,9523810,0,'[740052,420000000,9523810]','[420000000,740052,9523810,true]',NULL,0,0,0,NULL,'[[400000000,42000000]]');
INSERT INTO "orders" VALUES(6,5,2,1,NULL,740052,'[[1,10000000]]',0,0,10000000,740063,'open',0,NULL,NULL,0,NULL,NULL,NULL,NULL,0,740051,NULL,0,NULL,0,NULL,3,NULL,3,1,9523810,0,'[740043,0,9523810]',NULL,'Gate 2',0,0,1,NULL,'[[400000000,42000000]]');
CREATE TABLE past_receipts (
	id INTEGER NOT NULL, 
	supplier_id INTEGER NOT NULL, 
	due INTEGER NOT NULL, 
	received_on INTEGER NOT NULL, 
	item TEXT, 
	quantity BIGINT, 
	ref TEXT, 
	order_id BIGINT, 
	CONSTRAINT pk_past_receipts PRIMARY KEY (id), 
	CONSTRAINT fk_past_receipts_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id)
);
INSERT INTO "past_receipts" VALUES(1,2,740014,740016,NULL,NULL,NULL,NULL);
INSERT INTO "past_receipts" VALUES(2,2,740016,740017,NULL,NULL,NULL,NULL);
INSERT INTO "past_receipts" VALUES(3,2,740021,740021,NULL,NULL,NULL,NULL);
INSERT INTO "past_receipts" VALUES(4,2,740023,740025,NULL,NULL,NULL,NULL);
INSERT INTO "past_receipts" VALUES(5,2,740028,740029,NULL,NULL,NULL,NULL);
INSERT INTO "past_receipts" VALUES(6,2,740030,740030,NULL,NULL,NULL,NULL);
CREATE TABLE plans (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	run_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	terms_id INTEGER NOT NULL, 
	lots TEXT, 
	setups_changed INTEGER NOT NULL, 
	quantity_changed BIGINT NOT NULL, 
	instability DOUBLE NOT NULL, 
	project_id INTEGER, 
	cause TEXT, 
	CONSTRAINT pk_plans PRIMARY KEY (id), 
	CONSTRAINT fk_plans_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_plans_run_id FOREIGN KEY(run_id) REFERENCES runs (id), 
	CONSTRAINT fk_plans_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_plans_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id)
);
INSERT INTO "plans" VALUES(1,1,1,740041,1,'[[740052,420000000,740050,false,false,4]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(2,6,1,740041,3,'[[740045,10000000,740044]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(3,6,4,740044,3,NULL,0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(4,5,5,740045,1,'[[740049,42000000,740045,false,true,0]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(5,5,6,740046,1,'[[740050,42000000,740048,false,true,0]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(6,5,9,740049,1,'[[740051,42000000,740049,false,true,0]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(7,1,10,740050,1,NULL,0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(8,5,10,740050,1,'[[740052,42000000,740050,false,true,0]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(9,5,11,740051,1,'[[740055,42000000,740051,false,true,0]]',0,0,0.0,NULL,NULL);
INSERT INTO "plans" VALUES(10,5,12,740052,1,'[[740056,42000000,740052,false,true,0]]',0,0,0.0,NULL,NULL);
CREATE TABLE postings (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	project_id INTEGER, 
	terms_id INTEGER NOT NULL, 
	orders INTEGER NOT NULL, 
	ordering_cost BIGINT NOT NULL, 
	purchased BIGINT NOT NULL, 
	held BIGINT NOT NULL, 
	owed BIGINT NOT NULL, 
	issued BIGINT NOT NULL, 
	lines_due INTEGER NOT NULL, 
	lines_late INTEGER NOT NULL, deliveries BIGINT DEFAULT '0' NOT NULL, delivery_cost BIGINT DEFAULT '0' NOT NULL, discount BIGINT DEFAULT '0' NOT NULL, late_days BIGINT DEFAULT '0' NOT NULL, late_cost BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_postings PRIMARY KEY (id), 
	CONSTRAINT fk_postings_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT fk_postings_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_postings_terms_id FOREIGN KEY(terms_id) REFERENCES terms (id)
);
INSERT INTO "postings" VALUES(1,2,740041,2,2,1,40000000,5000000,0,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(2,4,740041,1,2,1,40000000,42000000,0,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(3,5,740041,1,1,1,20000000,84000000,0,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(4,2,740041,2,2,0,0,0,0,0,0,0,0,1,0,0,0,0);
INSERT INTO "postings" VALUES(5,4,740041,1,2,0,0,0,0,0,0,0,0,1,0,0,0,0);
INSERT INTO "postings" VALUES(6,5,740041,1,1,0,80000000,0,0,0,0,0,0,1,80000000,0,0,0);
INSERT INTO "postings" VALUES(7,1,740041,2,1,0,0,0,7000000,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(8,2,740042,2,2,0,0,0,0,5000000,0,1,1,0,0,0,1,200000000);
INSERT INTO "postings" VALUES(9,2,740043,2,2,0,0,0,0,0,0,0,0,0,0,0,1,200000000);
INSERT INTO "postings" VALUES(10,5,740043,1,1,0,0,0,84000000,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(11,6,740044,1,3,1,5000000,10000000,0,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(12,2,740044,2,2,0,0,0,0,-5000000,5000000,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(13,4,740044,1,2,0,0,0,42000000,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(14,5,740044,1,1,0,0,0,-84000000,24000000,60000000,1,1,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(15,5,740045,1,1,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(16,6,740045,1,3,0,0,0,0,10000000,0,1,1,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(17,5,740046,1,1,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(18,6,740046,1,3,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(19,5,740047,1,1,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(20,6,740047,1,3,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(21,5,740048,1,1,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(22,6,740048,1,3,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(23,1,740050,2,1,1,18714286,393000000,0,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(24,1,740050,NULL,1,0,1285714,27000000,0,0,0,0,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(25,4,740049,1,2,0,0,0,-12000000,0,12000000,1,0,0,0,0,0,0);
INSERT INTO "postings" VALUES(26,5,740049,1,1,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(27,6,740049,1,3,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(28,1,740050,2,1,0,74857143,0,0,0,0,0,0,1,74857143,0,0,0);
INSERT INTO "postings" VALUES(29,1,740050,NULL,1,0,5142857,0,0,0,0,0,0,0,5142857,0,0,0);
INSERT INTO "postings" VALUES(30,5,740050,1,1,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(31,6,740050,1,3,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(32,5,740051,1,1,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(33,6,740051,1,3,0,0,0,0,0,0,0,0,0,0,0,1,500000000);
INSERT INTO "postings" VALUES(34,5,740052,1,1,1,0,0,0,0,0,0,0,0,0,0,0,0);
CREATE TABLE projects (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	location_id INTEGER NOT NULL, 
	ends INTEGER, schedule_ends INTEGER, late_cost BIGINT, 
	CONSTRAINT pk_projects PRIMARY KEY (id), 
	CONSTRAINT fk_projects_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT uq_projects_key UNIQUE ("key")
);
INSERT INTO "projects" VALUES(1,'Elm','elm',2,NULL,740068,500000000);
INSERT INTO "projects" VALUES(2,'Oak','oak',1,NULL,NULL,NULL);
CREATE TABLE purchase_orders (
	id INTEGER NOT NULL, 
	supplier_id INTEGER NOT NULL, 
	location_id INTEGER NOT NULL, 
	due INTEGER NOT NULL, 
	copies INTEGER NOT NULL, 
	must_resend BOOLEAN NOT NULL, 
	CONSTRAINT pk_purchase_orders PRIMARY KEY (id), 
	CONSTRAINT fk_purchase_orders_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id), 
	CONSTRAINT fk_purchase_orders_location_id FOREIGN KEY(location_id) REFERENCES locations (id)
);
INSERT INTO "purchase_orders" VALUES(1,2,1,740044,1,0);
INSERT INTO "purchase_orders" VALUES(2,2,2,740044,1,0);
INSERT INTO "purchase_orders" VALUES(3,1,2,740058,1,0);
INSERT INTO "purchase_orders" VALUES(4,1,1,740052,1,0);
CREATE TABLE receipt_entries (
	id INTEGER NOT NULL, 
	subject TEXT NOT NULL, 
	entered_by TEXT NOT NULL, 
	lines TEXT NOT NULL, 
	location_id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	delivery_note TEXT, 
	damage TEXT, 
	nothing_came BOOLEAN NOT NULL, 
	undone BOOLEAN NOT NULL, 
	for_buyer BOOLEAN NOT NULL, 
	CONSTRAINT pk_receipt_entries PRIMARY KEY (id), 
	CONSTRAINT fk_receipt_entries_location_id FOREIGN KEY(location_id) REFERENCES locations (id)
);
INSERT INTO "receipt_entries" VALUES(1,'DL-000003','tester','[[3,60000000,"open 0 [(740044, 60000000)]",true]]',2,740044,'DN-1','Corners broken',0,0,1);
INSERT INTO "receipt_entries" VALUES(2,'PL-000004','tester','[[4,0,"open 0 []",true]]',2,740045,NULL,NULL,1,0,1);
CREATE TABLE runs (
	id INTEGER NOT NULL, 
	day INTEGER NOT NULL, 
	status TEXT NOT NULL, 
	started_by TEXT NOT NULL, 
	started_at TEXT NOT NULL, 
	finished_at TEXT, 
	planned INTEGER NOT NULL, 
	orders INTEGER NOT NULL, 
	setups_changed INTEGER NOT NULL, 
	quantity_changed BIGINT NOT NULL, 
	settled_through INTEGER, 
	ordering_cents TEXT, 
	holding_cents TEXT, 
	failures TEXT, 
	CONSTRAINT pk_runs PRIMARY KEY (id)
);
INSERT INTO "runs" VALUES(1,740041,'ok','hand','2026-12-24T22:12:31+00:00','2026-12-24T22:12:31+00:00',6,3,0,0,740040,'0','0',NULL);
INSERT INTO "runs" VALUES(2,740042,'ok','hand','2026-12-24T22:12:31+00:00','2026-12-24T22:12:31+00:00',1,0,0,0,740041,'18000','4',NULL);
INSERT INTO "runs" VALUES(3,740043,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',1,0,0,0,740042,'0','3',NULL);
INSERT INTO "runs" VALUES(4,740044,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',3,1,0,0,740043,'0','48',NULL);
INSERT INTO "runs" VALUES(5,740045,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',4,0,0,0,740044,'500','20',NULL);
INSERT INTO "runs" VALUES(6,740046,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',2,0,0,0,740045,'0','21',NULL);
INSERT INTO "runs" VALUES(7,740047,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',2,0,0,0,740046,'0','20',NULL);
INSERT INTO "runs" VALUES(8,740048,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',2,0,0,0,740047,'0','21',NULL);
INSERT INTO "runs" VALUES(9,740049,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',2,0,0,0,740048,'0','20',NULL);
INSERT INTO "runs" VALUES(10,740050,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',4,1,0,0,740049,'0','16',NULL);
INSERT INTO "runs" VALUES(11,740051,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',2,0,0,0,740050,'10000','16',NULL);
INSERT INTO "runs" VALUES(12,740052,'ok','hand','2026-12-24T22:12:32+00:00','2026-12-24T22:12:32+00:00',2,0,0,0,740051,'0','15',NULL);
CREATE TABLE schedules (
	id INTEGER NOT NULL, 
	project_id INTEGER NOT NULL, 
	fingerprint TEXT NOT NULL, 
	status_date INTEGER, 
	saved TEXT, 
	day INTEGER NOT NULL, 
	entered_by TEXT NOT NULL, 
	entered_at TEXT NOT NULL, 
	CONSTRAINT pk_schedules PRIMARY KEY (id), 
	CONSTRAINT fk_schedules_project_id FOREIGN KEY(project_id) REFERENCES projects (id)
);
INSERT INTO "schedules" VALUES(1,1,'b238463742c112a569436df859267b8d',740041,NULL,740041,'tester','2026-12-24T22:12:31+00:00');
CREATE TABLE settings (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_settings PRIMARY KEY (id), 
	CONSTRAINT uq_settings_key UNIQUE ("key")
);
INSERT INTO "settings" VALUES(2,'workdays','mon-fri');
INSERT INTO "settings" VALUES(3,'holidays','');
INSERT INTO "settings" VALUES(4,'closed_days','');
INSERT INTO "settings" VALUES(5,'run_at','02:00');
INSERT INTO "settings" VALUES(6,'receipts','assumed');
INSERT INTO "settings" VALUES(8,'horizon_days','');
INSERT INTO "settings" VALUES(9,'expedite_days','10');
INSERT INTO "settings" VALUES(10,'postpone_days','7');
INSERT INTO "settings" VALUES(11,'reduce_share','0.05');
INSERT INTO "settings" VALUES(12,'rule','rsm-guarded');
INSERT INTO "settings" VALUES(13,'holding_rate','0.2');
INSERT INTO "settings" VALUES(14,'days_per_year','365');
INSERT INTO "settings" VALUES(15,'period_days','7');
INSERT INTO "settings" VALUES(16,'max_cover_days','');
INSERT INTO "settings" VALUES(17,'merge_last_lot','no');
INSERT INTO "settings" VALUES(18,'change_cost','0');
INSERT INTO "settings" VALUES(20,'max_ahead_value','');
INSERT INTO "settings" VALUES(24,'date_order','');
INSERT INTO "settings" VALUES(25,'decimal','');
INSERT INTO "settings" VALUES(26,'web_url','http://127.0.0.1:8000');
INSERT INTO "settings" VALUES(27,'report_folder','');
INSERT INTO "settings" VALUES(28,'mail_to','');
INSERT INTO "settings" VALUES(29,'mail_from','');
INSERT INTO "settings" VALUES(30,'smtp_host','');
INSERT INTO "settings" VALUES(31,'smtp_port','587');
INSERT INTO "settings" VALUES(32,'smtp_security','starttls');
INSERT INTO "settings" VALUES(33,'smtp_user','');
INSERT INTO "settings" VALUES(34,'timezone','Europe/Stockholm');
INSERT INTO "settings" VALUES(35,'currency','SEK');
INSERT INTO "settings" VALUES(36,'placing','confirmed');
INSERT INTO "settings" VALUES(37,'late_cost','200');
INSERT INTO "settings" VALUES(38,'company_name','Generated Builders');
INSERT INTO "settings" VALUES(39,'company_address','1 Example Road');
CREATE TABLE sources (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	options TEXT NOT NULL, 
	CONSTRAINT pk_sources PRIMARY KEY (id), 
	CONSTRAINT uq_sources_key_kind UNIQUE ("key", kind)
);
CREATE TABLE "stock_facts" (
	id INTEGER NOT NULL, 
	stock_point_id INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	day INTEGER NOT NULL, 
	quantity BIGINT NOT NULL, 
	at TEXT, 
	carried BIGINT, 
	source_id INTEGER, 
	order_id INTEGER, 
	"then" TEXT, 
	reopened TEXT, 
	CONSTRAINT pk_stock_facts PRIMARY KEY (id), 
	CONSTRAINT fk_stock_facts_stock_point_id FOREIGN KEY(stock_point_id) REFERENCES stock_points (id), 
	CONSTRAINT fk_stock_facts_source_id FOREIGN KEY(source_id) REFERENCES sources (id), 
	CONSTRAINT fk_stock_facts_order_id FOREIGN KEY(order_id) REFERENCES orders (id)
);
INSERT INTO "stock_facts" VALUES(1,1,'count',740041,7000000,'start',NULL,NULL,NULL,NULL,NULL);
CREATE TABLE "stock_points" (
	id INTEGER NOT NULL, 
	item_id INTEGER NOT NULL, 
	location_id INTEGER NOT NULL, 
	created_after_run BIGINT NOT NULL, 
	on_hand BIGINT NOT NULL, 
	settled_through INTEGER NOT NULL, 
	orders_placed INTEGER NOT NULL, 
	levels TEXT, 
	accrual_terms_id BIGINT NOT NULL, 
	counted_through INTEGER NOT NULL, 
	"plan" TEXT, 
	last_need INTEGER NOT NULL, 
	wake_on INTEGER NOT NULL, 
	planned_in_run BIGINT NOT NULL, 
	wasted BIGINT DEFAULT '0' NOT NULL, planned_for BIGINT DEFAULT '0' NOT NULL, buffer BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_stock_points PRIMARY KEY (id), 
	CONSTRAINT fk_stock_points_location_id FOREIGN KEY(location_id) REFERENCES locations (id), 
	CONSTRAINT ck_stock_points_stock_not_negative CHECK (on_hand >= 0), 
	CONSTRAINT fk_stock_points_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT uq_stock_points_item_id_location_id UNIQUE (item_id, location_id)
);
INSERT INTO "stock_points" VALUES(1,1,1,0,7000000,740049,1,'[[[2,7000000]],[]]',1,740040,NULL,740091,740053,10,0,0,0);
INSERT INTO "stock_points" VALUES(2,2,1,0,0,740044,1,NULL,2,693596,NULL,693596,3651695,5,0,0,0);
INSERT INTO "stock_points" VALUES(3,3,1,0,0,740040,0,NULL,3,693596,NULL,693596,3651695,1,0,0,0);
INSERT INTO "stock_points" VALUES(4,2,2,0,30000000,740049,1,'[[[1,30000000]],[]]',2,693596,NULL,740064,740065,10,0,0,0);
INSERT INTO "stock_points" VALUES(5,1,2,0,0,740051,2,'[[],[[1,24000000]]]',1,693596,'[[740056,42000000,740052,false,true,0]]',740044,740052,12,0,-1,0);
INSERT INTO "stock_points" VALUES(6,3,2,0,0,740051,1,'[[],[[1,10000000]]]',3,693596,NULL,740045,740053,12,0,0,0);
CREATE TABLE suppliers (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	delivery_cost BIGINT NOT NULL, 
	free_above BIGINT, 
	delivery_days TEXT, 
	closed_days TEXT, 
	email TEXT, 
	address TEXT, safety_days INTEGER, 
	CONSTRAINT pk_suppliers PRIMARY KEY (id), 
	CONSTRAINT uq_suppliers_key UNIQUE ("key")
);
INSERT INTO "suppliers" VALUES(1,'Mill','mill',80000000,5000000000,NULL,NULL,'mill@example.com',NULL,NULL);
INSERT INTO "suppliers" VALUES(2,'Yard','yard',0,NULL,'tue,thu',NULL,NULL,NULL,1);
CREATE TABLE task_materials (
	id INTEGER NOT NULL, 
	task_id INTEGER NOT NULL, 
	item_id INTEGER NOT NULL, 
	needed BIGINT NOT NULL, 
	got_elsewhere BIGINT NOT NULL, 
	asked BIGINT NOT NULL, 
	refs TEXT NOT NULL, 
	CONSTRAINT pk_task_materials PRIMARY KEY (id), 
	CONSTRAINT fk_task_materials_task_id FOREIGN KEY(task_id) REFERENCES tasks (id), 
	CONSTRAINT fk_task_materials_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT uq_task_materials_task_id_item_id UNIQUE (task_id, item_id)
);
INSERT INTO "task_materials" VALUES(1,1,2,12000000,0,12000000,'PD-000001');
INSERT INTO "task_materials" VALUES(2,2,2,30000000,0,30000000,'PD-000002');
CREATE TABLE tasks (
	id INTEGER NOT NULL, 
	project_id INTEGER NOT NULL, 
	code TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	start INTEGER NOT NULL, 
	finish INTEGER NOT NULL, 
	has_started BOOLEAN NOT NULL, 
	gone_on INTEGER, 
	CONSTRAINT pk_tasks PRIMARY KEY (id), 
	CONSTRAINT fk_tasks_project_id FOREIGN KEY(project_id) REFERENCES projects (id), 
	CONSTRAINT uq_tasks_project_id_key UNIQUE (project_id, "key")
);
INSERT INTO "tasks" VALUES(1,1,'T1','t1','Walls',740049,740053,0,NULL);
INSERT INTO "tasks" VALUES(2,1,'T2','t2','Roof',740064,740068,0,NULL);
CREATE TABLE "terms" (
	id INTEGER NOT NULL, 
	item_id INTEGER NOT NULL, 
	valid_from INTEGER NOT NULL, 
	replaced_on INTEGER, 
	supplier TEXT NOT NULL, 
	price BIGINT NOT NULL, 
	order_cost BIGINT NOT NULL, 
	holding_rate BIGINT NOT NULL, 
	holding_cost BIGINT, 
	days_per_year INTEGER NOT NULL, 
	lead_days INTEGER NOT NULL, 
	min_qty BIGINT NOT NULL, 
	multiple BIGINT, 
	max_qty BIGINT, 
	rule TEXT NOT NULL, 
	period_days INTEGER NOT NULL, 
	max_cover_days INTEGER, 
	merge_last_lot BOOLEAN NOT NULL, 
	change_cost BIGINT NOT NULL, 
	max_ahead_value BIGINT, 
	retired BOOLEAN NOT NULL, 
	safety_stock BIGINT NOT NULL, 
	site_safety_stocks TEXT, 
	own TEXT NOT NULL, 
	entered_by TEXT NOT NULL, 
	perishable BOOLEAN DEFAULT 0 NOT NULL, 
	delivery_cost BIGINT DEFAULT '0' NOT NULL, 
	supplier_id INTEGER, 
	free_above BIGINT, 
	supplier_days TEXT, 
	price_breaks TEXT, made_from BIGINT, pack_prices TEXT, safety_days INTEGER, supplier_safety_days INTEGER, supplier_code TEXT, 
	CONSTRAINT pk_terms PRIMARY KEY (id), 
	CONSTRAINT fk_terms_item_id FOREIGN KEY(item_id) REFERENCES items (id), 
	CONSTRAINT fk_terms_supplier_id FOREIGN KEY(supplier_id) REFERENCES suppliers (id)
);
INSERT INTO "terms" VALUES(1,1,693596,NULL,'Mill',9523810,20000000,200000000,NULL,365,2,0,42000000,NULL,'joint',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,80000000,1,5000000000,NULL,NULL,NULL,'[[400000000,42000000]]',NULL,NULL,'M-13');
INSERT INTO "terms" VALUES(2,2,693596,NULL,'Yard',7310000,40000000,200000000,NULL,365,3,0,NULL,NULL,'adaptive',7,NULL,0,0,NULL,0,0,NULL,'rule','tester',0,0,2,NULL,'tue,thu|','[[100000000,7000000]]',NULL,NULL,NULL,1,NULL);
INSERT INTO "terms" VALUES(3,3,693596,NULL,'',3000000,5000000,200000000,NULL,365,1,0,NULL,NULL,'rsm-guarded',7,NULL,0,0,NULL,0,0,NULL,'','tester',0,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE text_requests (
	id INTEGER NOT NULL, 
	text TEXT NOT NULL, 
	status TEXT NOT NULL, 
	asked_by TEXT NOT NULL, 
	quantity BIGINT NOT NULL, 
	due INTEGER NOT NULL, 
	asked_on INTEGER NOT NULL, 
	project_id INTEGER, 
	unit TEXT, 
	note TEXT, 
	ref TEXT, 
	reason TEXT, 
	answered_by TEXT, 
	answered_on INTEGER, 
	CONSTRAINT pk_text_requests PRIMARY KEY (id), 
	CONSTRAINT fk_text_requests_project_id FOREIGN KEY(project_id) REFERENCES projects (id)
);
INSERT INTO "text_requests" VALUES(1,'Gloves','answered','tester',10000000,740045,740041,1,'pairs',NULL,'PD-000007',NULL,'tester',740041);
INSERT INTO "text_requests" VALUES(2,'Crane','declined','tester',1000000,740048,740041,2,NULL,NULL,NULL,'Hire it','tester',740041);
INSERT INTO "text_requests" VALUES(3,'Rope','open','tester',20000000,740065,740041,1,'m','Blue',NULL,NULL,NULL,NULL);
CREATE TABLE uploads (
	id INTEGER NOT NULL, 
	user_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	data BLOB NOT NULL, 
	at TEXT NOT NULL, 
	CONSTRAINT pk_uploads PRIMARY KEY (id), 
	CONSTRAINT fk_uploads_user_id FOREIGN KEY(user_id) REFERENCES users (id)
);
CREATE TABLE users (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	role TEXT NOT NULL, 
	projects TEXT NOT NULL, 
	disabled BOOLEAN NOT NULL, 
	password TEXT, 
	last_project_id BIGINT, 
	CONSTRAINT pk_users PRIMARY KEY (id), 
	CONSTRAINT uq_users_key UNIQUE ("key")
);
INSERT INTO "users" VALUES(1,'foreman','foreman','site','[1]',0,NULL,NULL);
INSERT INTO "users" VALUES(2,'office','office','admin','[]',0,NULL,NULL);
CREATE INDEX ix_runs_day ON runs (day);
CREATE INDEX ix_plans_stock_point_id_day ON plans (stock_point_id, day);
CREATE INDEX ix_postings_day ON postings (day);
CREATE INDEX ix_events_stock_point_id ON events (stock_point_id);
CREATE INDEX ix_terms_item_id ON terms (item_id);
CREATE INDEX ix_attempts_digest ON attempts (digest);
CREATE INDEX ix_answers_at ON answers (at);
CREATE INDEX ix_changes_subject ON changes (subject);
CREATE INDEX ix_demands_for_planning ON demands (stock_point_id, active, due, id, quantity, project_id, active_from, withdrawn_on, issued, issued_on, on_time);
CREATE INDEX ix_demands_their_ref ON demands (their_ref) WHERE their_ref IS NOT NULL;
CREATE INDEX ix_demands_project_id_due ON demands (project_id, due);
CREATE INDEX ix_demands_task_id ON demands (task_id) WHERE task_id IS NOT NULL;
CREATE INDEX ix_purchase_orders_due ON purchase_orders (due);
CREATE INDEX ix_purchase_orders_supplier_id_copies ON purchase_orders (supplier_id, copies);
CREATE INDEX ix_copies_sent_at ON copies (sent_at);
CREATE INDEX ix_stock_facts_stock_point_id ON stock_facts (stock_point_id);
CREATE INDEX ix_deliveries_due ON deliveries (due);
CREATE INDEX ix_deliveries_shown_on ON deliveries (shown_on);
CREATE INDEX ix_orders_ordered_on ON orders (ordered_on);
CREATE INDEX ix_orders_due ON orders (due);
CREATE INDEX ix_orders_stock_point_id_status ON orders (stock_point_id, status);
CREATE INDEX ix_orders_delivery_id ON orders (delivery_id);
CREATE INDEX ix_orders_purchase_order_id ON orders (purchase_order_id);
CREATE INDEX ix_orders_status_due_purchase_order_id ON orders (status, due, purchase_order_id);
CREATE INDEX ix_orders_has_news ON orders (has_news) WHERE has_news = 1;
CREATE INDEX ix_past_receipts_order_id ON past_receipts (order_id) WHERE order_id IS NOT NULL;
CREATE INDEX ix_receipt_entries_subject ON receipt_entries (subject);
CREATE INDEX ix_receipt_entries_day ON receipt_entries (day);
CREATE INDEX ix_receipt_entries_for_buyer ON receipt_entries (for_buyer);
CREATE INDEX ix_movements_stock_point_id ON movements (stock_point_id);
COMMIT;
