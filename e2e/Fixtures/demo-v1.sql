-- The demo's database at its first migration. Never change this file; add one for a new schema.
PRAGMA foreign_keys = OFF;
BEGIN TRANSACTION;
CREATE TABLE "Books" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Books" PRIMARY KEY AUTOINCREMENT,
    "Title" TEXT NOT NULL,
    "PriceInCents" INTEGER NOT NULL,
    "Pages" INTEGER NULL,
    "CopiesSold" INTEGER NOT NULL,
    "PublisherId" INTEGER NOT NULL,
    CONSTRAINT "FK_Books_Publishers_PublisherId" FOREIGN KEY ("PublisherId") REFERENCES "Publishers" ("Id") ON DELETE CASCADE
);
INSERT INTO "Books" VALUES(1,'A Grammar of Fog',1899,312,4210,1);
INSERT INTO "Books" VALUES(2,'Ninety Small Bridges',2450,188,960,2);
CREATE TABLE "Countries" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Countries" PRIMARY KEY AUTOINCREMENT,
    "Name" TEXT NOT NULL
);
INSERT INTO "Countries" VALUES(1,'Chile');
INSERT INTO "Countries" VALUES(2,'Japan');
INSERT INTO "Countries" VALUES(3,'Kenya');
INSERT INTO "Countries" VALUES(4,'Norway');
INSERT INTO "Countries" VALUES(5,'Portugal');
CREATE TABLE "DataProtectionKeys" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_DataProtectionKeys" PRIMARY KEY AUTOINCREMENT,
    "FriendlyName" TEXT NULL,
    "Xml" TEXT NULL
);
CREATE TABLE "OrderLine" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_OrderLine" PRIMARY KEY AUTOINCREMENT,
    "OrderId" INTEGER NOT NULL,
    "ProductId" INTEGER NOT NULL,
    "Quantity" INTEGER NOT NULL,
    "Position" INTEGER NOT NULL,
    "Batch" TEXT NULL,
    CONSTRAINT "FK_OrderLine_Orders_OrderId" FOREIGN KEY ("OrderId") REFERENCES "Orders" ("Id") ON DELETE CASCADE,
    CONSTRAINT "FK_OrderLine_Products_ProductId" FOREIGN KEY ("ProductId") REFERENCES "Products" ("Id") ON DELETE CASCADE
);
INSERT INTO "OrderLine" VALUES(1,1,1,2,0,'B-410');
INSERT INTO "OrderLine" VALUES(2,1,2,12,1,'B-411');
INSERT INTO "OrderLine" VALUES(3,1,3,4,2,'B-412');
INSERT INTO "OrderLine" VALUES(4,2,4,30,3,'B-413');
CREATE TABLE "OrderTag" (
    "OrderId" INTEGER NOT NULL,
    "TagsId" INTEGER NOT NULL,
    CONSTRAINT "PK_OrderTag" PRIMARY KEY ("OrderId", "TagsId"),
    CONSTRAINT "FK_OrderTag_Orders_OrderId" FOREIGN KEY ("OrderId") REFERENCES "Orders" ("Id") ON DELETE CASCADE,
    CONSTRAINT "FK_OrderTag_Tags_TagsId" FOREIGN KEY ("TagsId") REFERENCES "Tags" ("Id") ON DELETE CASCADE
);
INSERT INTO "OrderTag" VALUES(1,2);
CREATE TABLE "Orders" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Orders" PRIMARY KEY AUTOINCREMENT,
    "Customer" TEXT NOT NULL,
    "Note" TEXT NULL
);
INSERT INTO "Orders" VALUES(1,'Harbour Survey Club',NULL);
INSERT INTO "Orders" VALUES(2,'Lantern Lane School',NULL);
CREATE TABLE "Owners" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Owners" PRIMARY KEY AUTOINCREMENT,
    "Name" TEXT NOT NULL
);
INSERT INTO "Owners" VALUES(1,'Ines Varga');
INSERT INTO "Owners" VALUES(2,'Jonas Okoro');
CREATE TABLE "People" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_People" PRIMARY KEY AUTOINCREMENT,
    "Name" TEXT NOT NULL,
    "Email" TEXT NOT NULL,
    "JobTitle" TEXT NULL,
    "Born" TEXT NULL,
    "Newsletter" INTEGER NOT NULL,
    "Notes" TEXT NULL,
    "Address_Street" TEXT NULL,
    "Address_City" TEXT NULL,
    "Address_PostalCode" TEXT NULL,
    "CountryId" INTEGER NULL,
    "Created" TEXT NOT NULL,
    "Role" TEXT NOT NULL,
    CONSTRAINT "FK_People_Countries_CountryId" FOREIGN KEY ("CountryId") REFERENCES "Countries" ("Id")
);
INSERT INTO "People" VALUES(1,'Alma Quillfeather','alma.quillfeather@example.test','Cartographer','1970-01-01',1,'Written by version 1','3 Lantern Lane','Valdivia','1000',1,'2024-01-15 09:30:00','Admin');
INSERT INTO "People" VALUES(2,'Bruno Quillfeather','bruno.quillfeather@example.test','Glassblower','1971-04-03',0,NULL,'4 Lantern Lane','Sendai','1037',2,'2024-01-26 09:30:00','Member');
INSERT INTO "People" VALUES(3,'Chiyo Quillfeather','chiyo.quillfeather@example.test','Beekeeper','1972-07-03',1,NULL,'5 Lantern Lane','Kisumu','1074',3,'2024-02-06 09:30:00','Member');
INSERT INTO "People" VALUES(4,'Dara Quillfeather','dara.quillfeather@example.test','Archivist','1973-10-03',0,NULL,'6 Lantern Lane','Tromsø','1111',4,'2024-02-17 09:30:00','Member');
INSERT INTO "People" VALUES(5,'Emeka Quillfeather','emeka.quillfeather@example.test','Typesetter','1975-01-03',1,NULL,'7 Lantern Lane','Évora','1148',5,'2024-02-28 09:30:00','Member');
INSERT INTO "People" VALUES(6,'Freya Quillfeather','freya.quillfeather@example.test','Cartographer','1976-04-04',0,NULL,'8 Lantern Lane','Valdivia','1185',1,'2024-03-10 09:30:00','Member');
INSERT INTO "People" VALUES(7,'Goran Quillfeather','goran.quillfeather@example.test','Glassblower','1977-07-05',1,NULL,'9 Lantern Lane','Sendai','1222',2,'2024-03-21 09:30:00','Member');
INSERT INTO "People" VALUES(8,'Hana Quillfeather','hana.quillfeather@example.test','Beekeeper','1978-10-05',0,NULL,'10 Lantern Lane','Kisumu','1259',3,'2024-04-01 09:30:00','Member');
INSERT INTO "People" VALUES(9,'Alma Marrowby','alma.marrowby@example.test','Archivist','1980-01-05',1,NULL,'11 Lantern Lane','Tromsø','1296',4,'2024-04-12 09:30:00','Admin');
INSERT INTO "People" VALUES(10,'Bruno Marrowby','bruno.marrowby@example.test','Typesetter','1981-04-06',0,NULL,'12 Lantern Lane','Évora','1333',5,'2024-04-23 09:30:00','Member');
INSERT INTO "People" VALUES(11,'Chiyo Marrowby','chiyo.marrowby@example.test','Cartographer','1982-07-07',1,NULL,'13 Lantern Lane','Valdivia','1370',1,'2024-05-04 09:30:00','Member');
INSERT INTO "People" VALUES(12,'Dara Marrowby','dara.marrowby@example.test','Glassblower','1983-10-07',0,NULL,'14 Lantern Lane','Sendai','1407',2,'2024-05-15 09:30:00','Member');
INSERT INTO "People" VALUES(13,'Emeka Marrowby','emeka.marrowby@example.test','Beekeeper','1985-01-06',1,NULL,'15 Lantern Lane','Kisumu','1444',3,'2024-05-26 09:30:00','Member');
INSERT INTO "People" VALUES(14,'Freya Marrowby','freya.marrowby@example.test','Archivist','1986-04-08',0,NULL,'16 Lantern Lane','Tromsø','1481',4,'2024-06-06 09:30:00','Member');
INSERT INTO "People" VALUES(15,'Goran Marrowby','goran.marrowby@example.test','Typesetter','1987-07-09',1,NULL,'17 Lantern Lane','Évora','1518',5,'2024-06-17 09:30:00','Member');
INSERT INTO "People" VALUES(16,'Hana Marrowby','hana.marrowby@example.test','Cartographer','1988-10-08',0,NULL,'18 Lantern Lane','Valdivia','1555',1,'2024-06-28 09:30:00','Member');
INSERT INTO "People" VALUES(17,'Alma Tindlewood','alma.tindlewood@example.test','Glassblower','1990-01-08',1,NULL,'19 Lantern Lane','Sendai','1592',2,'2024-07-09 09:30:00','Admin');
INSERT INTO "People" VALUES(18,'Bruno Tindlewood','bruno.tindlewood@example.test','Beekeeper','1991-04-10',0,NULL,'20 Lantern Lane','Kisumu','1629',3,'2024-07-20 09:30:00','Member');
INSERT INTO "People" VALUES(19,'Chiyo Tindlewood','chiyo.tindlewood@example.test','Archivist','1992-07-10',1,NULL,'21 Lantern Lane','Tromsø','1666',4,'2024-07-31 09:30:00','Member');
INSERT INTO "People" VALUES(20,'Dara Tindlewood','dara.tindlewood@example.test','Typesetter','1993-10-10',0,NULL,'22 Lantern Lane','Évora','1703',5,'2024-08-11 09:30:00','Member');
INSERT INTO "People" VALUES(21,'Emeka Tindlewood','emeka.tindlewood@example.test','Cartographer','1995-01-10',1,NULL,'23 Lantern Lane','Valdivia','1740',1,'2024-08-22 09:30:00','Member');
INSERT INTO "People" VALUES(22,'Freya Tindlewood','freya.tindlewood@example.test','Glassblower','1996-04-11',0,NULL,'24 Lantern Lane','Sendai','1777',2,'2024-09-02 09:30:00','Member');
INSERT INTO "People" VALUES(23,'Goran Tindlewood','goran.tindlewood@example.test','Beekeeper','1997-07-12',1,NULL,'25 Lantern Lane','Kisumu','1814',3,'2024-09-13 09:30:00','Member');
INSERT INTO "People" VALUES(24,'Hana Tindlewood','hana.tindlewood@example.test','Archivist','1998-10-12',0,NULL,'26 Lantern Lane','Tromsø','1851',4,'2024-09-24 09:30:00','Member');
CREATE TABLE "Pets" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Pets" PRIMARY KEY AUTOINCREMENT,
    "OwnerId" INTEGER NOT NULL,
    "Name" TEXT NOT NULL,
    "Species" INTEGER NOT NULL,
    "Weight" TEXT NULL,
    CONSTRAINT "FK_Pets_Owners_OwnerId" FOREIGN KEY ("OwnerId") REFERENCES "Owners" ("Id") ON DELETE CASCADE
);
INSERT INTO "Pets" VALUES(1,1,'Pickle',0,'4.125');
INSERT INTO "Pets" VALUES(2,1,'Bramble',2,'1.8');
INSERT INTO "Pets" VALUES(3,2,'Admiral',3,'2.35');
CREATE TABLE "PrebindReceipts" (
    "Id" TEXT NOT NULL CONSTRAINT "PK_PrebindReceipts" PRIMARY KEY,
    "CreatedKey" TEXT NULL,
    "Expires" INTEGER NOT NULL
);
CREATE TABLE "Products" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Products" PRIMARY KEY AUTOINCREMENT,
    "Name" TEXT NOT NULL
);
INSERT INTO "Products" VALUES(1,'Brass compass');
INSERT INTO "Products" VALUES(2,'Field notebook');
INSERT INTO "Products" VALUES(3,'Ink, blue-black');
INSERT INTO "Products" VALUES(4,'Map case');
CREATE TABLE "Publishers" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Publishers" PRIMARY KEY AUTOINCREMENT,
    "Name" TEXT NOT NULL
);
INSERT INTO "Publishers" VALUES(1,'Wren & Thistle');
INSERT INTO "Publishers" VALUES(2,'Low Tide Press');
CREATE TABLE "ScratchRows" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_ScratchRows" PRIMARY KEY AUTOINCREMENT,
    "Name" TEXT NOT NULL,
    "Price" TEXT NOT NULL,
    "Note" TEXT NULL,
    "Created" TEXT NULL,
    "Role" TEXT NULL
);
CREATE TABLE "Specimens" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Specimens" PRIMARY KEY AUTOINCREMENT,
    "Text" TEXT NULL,
    "Search" TEXT NULL,
    "Tel" TEXT NULL,
    "Url" TEXT NULL,
    "Email" TEXT NULL,
    "Password" TEXT NULL,
    "Hidden" TEXT NULL,
    "Color" TEXT NULL,
    "Price" TEXT NOT NULL,
    "Number" REAL NOT NULL,
    "NotANumber" TEXT NULL,
    "Range" INTEGER NOT NULL,
    "Date" TEXT NOT NULL,
    "DateAndTime" TEXT NOT NULL,
    "Month" TEXT NOT NULL,
    "Week" TEXT NOT NULL,
    "Time" TEXT NOT NULL,
    "Checkbox" INTEGER NOT NULL,
    "Radio" INTEGER NOT NULL,
    "Select" TEXT NULL,
    "MultiSelect" TEXT NOT NULL,
    "TextArea" TEXT NULL
);
INSERT INTO "Specimens" VALUES(1,'two
lines','',NULL,' https://example.test/a ',' ada@bücher.example ','not shown','ab',NULL,'1234.5678',3.00000000000000044408e-01,'n/a',250,'2026-03-14 10:11:00.000123','2026-03-14 10:11:00.000123','2026-03-14 10:11:00.000123','2026-03-14 10:11:00.000123','10:11:00.0001230',1,1,'discontinued','["unlisted","red"]','
starts with a break
and mixes them
');
CREATE TABLE "Tags" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK_Tags" PRIMARY KEY AUTOINCREMENT,
    "Name" TEXT NOT NULL
);
INSERT INTO "Tags" VALUES(1,'Express');
INSERT INTO "Tags" VALUES(2,'Fragile');
INSERT INTO "Tags" VALUES(3,'Gift');
CREATE TABLE "__EFMigrationsHistory" (
    "MigrationId" TEXT NOT NULL CONSTRAINT "PK___EFMigrationsHistory" PRIMARY KEY,
    "ProductVersion" TEXT NOT NULL
);
INSERT INTO "__EFMigrationsHistory" VALUES('20261220012649_Initial','10.0.15');
CREATE TABLE "__EFMigrationsLock" (
    "Id" INTEGER NOT NULL CONSTRAINT "PK___EFMigrationsLock" PRIMARY KEY,
    "Timestamp" TEXT NOT NULL
);
CREATE INDEX "IX_Books_PublisherId" ON "Books" ("PublisherId");
CREATE INDEX "IX_OrderLine_OrderId" ON "OrderLine" ("OrderId");
CREATE INDEX "IX_OrderLine_ProductId" ON "OrderLine" ("ProductId");
CREATE INDEX "IX_OrderTag_TagsId" ON "OrderTag" ("TagsId");
CREATE INDEX "IX_People_CountryId" ON "People" ("CountryId");
CREATE UNIQUE INDEX "IX_People_Email" ON "People" ("Email");
CREATE INDEX "IX_Pets_OwnerId" ON "Pets" ("OwnerId");
CREATE INDEX "IX_PrebindReceipts_Expires" ON "PrebindReceipts" ("Expires");
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('Countries',5);
INSERT INTO "sqlite_sequence" VALUES('Orders',2);
INSERT INTO "sqlite_sequence" VALUES('Owners',2);
INSERT INTO "sqlite_sequence" VALUES('Products',4);
INSERT INTO "sqlite_sequence" VALUES('Publishers',2);
INSERT INTO "sqlite_sequence" VALUES('Specimens',1);
INSERT INTO "sqlite_sequence" VALUES('Tags',3);
INSERT INTO "sqlite_sequence" VALUES('Books',2);
INSERT INTO "sqlite_sequence" VALUES('OrderLine',4);
INSERT INTO "sqlite_sequence" VALUES('People',24);
INSERT INTO "sqlite_sequence" VALUES('Pets',3);
INSERT INTO "sqlite_sequence" VALUES('DataProtectionKeys',1);
COMMIT;
