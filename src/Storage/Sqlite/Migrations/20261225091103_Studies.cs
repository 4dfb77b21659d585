using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Roostcount.Storage.Sqlite.Migrations
{
    /// <inheritdoc />
    public partial class Studies : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<double>(
                name: "SecondsActive",
                table: "Reviews",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<double>(
                name: "SecondsOpen",
                table: "Reviews",
                type: "REAL",
                nullable: true);

            migrationBuilder.AddColumn<byte[]>(
                name: "TrackBirds",
                table: "Days",
                type: "BLOB",
                nullable: false,
                defaultValue: new byte[0]);

            migrationBuilder.CreateTable(
                name: "Studies",
                columns: table => new
                {
                    Id = table.Column<int>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    Name = table.Column<string>(type: "TEXT", nullable: false),
                    SeasonName = table.Column<string>(type: "TEXT", nullable: true),
                    Budget = table.Column<int>(type: "INTEGER", nullable: false),
                    Aim = table.Column<string>(type: "TEXT", nullable: false),
                    Every = table.Column<int>(type: "INTEGER", nullable: false),
                    Seed = table.Column<long>(type: "INTEGER", nullable: false),
                    EndedAfterRound = table.Column<int>(type: "INTEGER", nullable: true),
                    Changes = table.Column<string>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Studies", x => x.Id);
                });

            migrationBuilder.CreateTable(
                name: "StudyRounds",
                columns: table => new
                {
                    StudyId = table.Column<int>(type: "INTEGER", nullable: false),
                    Number = table.Column<int>(type: "INTEGER", nullable: false),
                    Draws = table.Column<int>(type: "INTEGER", nullable: false),
                    Portion = table.Column<double>(type: "REAL", nullable: false),
                    Carry = table.Column<double>(type: "REAL", nullable: false),
                    DrawsLeft = table.Column<int>(type: "INTEGER", nullable: false),
                    DrawnAt = table.Column<DateTime>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_StudyRounds", x => new { x.StudyId, x.Number });
                    table.ForeignKey(
                        name: "FK_StudyRounds_Studies_StudyId",
                        column: x => x.StudyId,
                        principalTable: "Studies",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "StudySeasons",
                columns: table => new
                {
                    Id = table.Column<int>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    StudyId = table.Column<int>(type: "INTEGER", nullable: false),
                    Station = table.Column<string>(type: "TEXT", nullable: false),
                    Year = table.Column<int>(type: "INTEGER", nullable: false),
                    Season = table.Column<string>(type: "TEXT", nullable: false),
                    FirstDate = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    LastDate = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    MiddleDate = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    StartDate = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    KnownDates = table.Column<string>(type: "TEXT", nullable: false),
                    Excuse = table.Column<string>(type: "TEXT", nullable: true),
                    IsReleased = table.Column<bool>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_StudySeasons", x => x.Id);
                    table.ForeignKey(
                        name: "FK_StudySeasons_Studies_StudyId",
                        column: x => x.StudyId,
                        principalTable: "Studies",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "StudyDraws",
                columns: table => new
                {
                    StudyId = table.Column<int>(type: "INTEGER", nullable: false),
                    Number = table.Column<int>(type: "INTEGER", nullable: false),
                    Round = table.Column<int>(type: "INTEGER", nullable: false),
                    StudySeasonId = table.Column<int>(type: "INTEGER", nullable: false),
                    DayId = table.Column<int>(type: "INTEGER", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_StudyDraws", x => new { x.StudyId, x.Number });
                    table.ForeignKey(
                        name: "FK_StudyDraws_Days_DayId",
                        column: x => x.DayId,
                        principalTable: "Days",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                    table.ForeignKey(
                        name: "FK_StudyDraws_StudySeasons_StudySeasonId",
                        column: x => x.StudySeasonId,
                        principalTable: "StudySeasons",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "StudyParts",
                columns: table => new
                {
                    Id = table.Column<int>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    StudySeasonId = table.Column<int>(type: "INTEGER", nullable: false),
                    SurveyId = table.Column<int>(type: "INTEGER", nullable: false),
                    UsableRounds = table.Column<int>(type: "INTEGER", nullable: false),
                    Summary = table.Column<string>(type: "TEXT", nullable: false),
                    Days = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_StudyParts", x => x.Id);
                    table.ForeignKey(
                        name: "FK_StudyParts_StudySeasons_StudySeasonId",
                        column: x => x.StudySeasonId,
                        principalTable: "StudySeasons",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateTable(
                name: "StudyPlans",
                columns: table => new
                {
                    StudySeasonId = table.Column<int>(type: "INTEGER", nullable: false),
                    Round = table.Column<int>(type: "INTEGER", nullable: false),
                    FirstDate = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    AnimalCm2 = table.Column<double>(type: "REAL", nullable: false),
                    Probabilities = table.Column<byte[]>(type: "BLOB", nullable: false),
                    Predictions = table.Column<byte[]>(type: "BLOB", nullable: false),
                    Variances = table.Column<byte[]>(type: "BLOB", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_StudyPlans", x => new { x.StudySeasonId, x.Round });
                    table.ForeignKey(
                        name: "FK_StudyPlans_StudySeasons_StudySeasonId",
                        column: x => x.StudySeasonId,
                        principalTable: "StudySeasons",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Studies_Name",
                table: "Studies",
                column: "Name",
                unique: true);

            migrationBuilder.CreateIndex(
                name: "IX_StudyDraws_DayId",
                table: "StudyDraws",
                column: "DayId");

            migrationBuilder.CreateIndex(
                name: "IX_StudyDraws_StudySeasonId",
                table: "StudyDraws",
                column: "StudySeasonId");

            migrationBuilder.CreateIndex(
                name: "IX_StudyParts_StudySeasonId",
                table: "StudyParts",
                column: "StudySeasonId");

            migrationBuilder.CreateIndex(
                name: "IX_StudyParts_SurveyId",
                table: "StudyParts",
                column: "SurveyId");

            migrationBuilder.CreateIndex(
                name: "IX_StudySeasons_Station_MiddleDate",
                table: "StudySeasons",
                columns: new[] { "Station", "MiddleDate" });

            migrationBuilder.CreateIndex(
                name: "IX_StudySeasons_StudyId",
                table: "StudySeasons",
                column: "StudyId");
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "StudyDraws");

            migrationBuilder.DropTable(
                name: "StudyParts");

            migrationBuilder.DropTable(
                name: "StudyPlans");

            migrationBuilder.DropTable(
                name: "StudyRounds");

            migrationBuilder.DropTable(
                name: "StudySeasons");

            migrationBuilder.DropTable(
                name: "Studies");

            migrationBuilder.DropColumn(
                name: "SecondsActive",
                table: "Reviews");

            migrationBuilder.DropColumn(
                name: "SecondsOpen",
                table: "Reviews");

            migrationBuilder.DropColumn(
                name: "TrackBirds",
                table: "Days");
        }
    }
}
